package main

func inspecting() {}
