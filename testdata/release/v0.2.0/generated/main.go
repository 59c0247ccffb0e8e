// Command crane runs the model's root component.
package main

import "github.com/robogen/robogen/runtime/app"

// This file is yours: robogen writes it once. The variable system is in main_gen.go.
func main() {
	app.Main(system)
}
