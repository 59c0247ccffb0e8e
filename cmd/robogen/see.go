package main

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/robogen/robogen/runtime/inspection"
)

// seeingCommands are those that show a model or a running program.
func seeingCommands() []*cobra.Command {
	return []*cobra.Command{newGraph(), newDoc(), newSchema(), newScope(), newSet(), newMonitor(), newFoxglove()}
}

// talksToProgram sets a command up to run against the program at --at. Ctrl-C cancels ctx.
func talksToProgram(cmd *cobra.Command, run func(ctx context.Context, program inspection.Client, args []string) error) *cobra.Command {
	cmd.Long += "\n\nThe program must run with --inspect. Where it has a token, set " + inspection.TokenVariable + "."
	cmd.Flags().String("at", inspection.DefaultAddress, "the `ADDR` that the program got with --inspect")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		program, err := programOf(cmd)
		if err != nil {
			return err
		}
		ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
		defer stop()
		return run(ctx, program, args)
	}
	return cmd
}

func programOf(cmd *cobra.Command) (inspection.Client, error) {
	address, err := addressFlag(cmd, "at")
	return inspection.Client{Address: address.String(), Token: os.Getenv(inspection.TokenVariable)}, err
}

func addressFlag(cmd *cobra.Command, name string) (inspection.Address, error) {
	text := cmd.Flag(name).Value.String()
	address, err := inspection.ParseAddress(text)
	if err != nil {
		return address, usagef("--%s %q: %w", name, text, err)
	}
	return address, nil
}

// listenOnLoopback listens at --listen, and answers any other address with the refusal.
func listenOnLoopback(ctx context.Context, cmd *cobra.Command, refusal string) (net.Listener, error) {
	address, err := addressFlag(cmd, "listen")
	if err != nil {
		return nil, err
	}
	if !address.Loopback() {
		return nil, usagef("%s", refusal)
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address.String())
	if err != nil {
		return nil, fmt.Errorf("%w; choose another port with --listen", err)
	}
	return listener, nil
}

// completeFromProgram offers the words that a running program gives, or none where there is no program.
func completeFromProgram(directive cobra.ShellCompDirective, words func(context.Context, inspection.Client) []string) cobra.CompletionFunc {
	return func(cmd *cobra.Command, _ []string, _ string) (offered []string, _ cobra.ShellCompDirective) {
		if program, err := programOf(cmd); err == nil {
			offered = words(cmd.Context(), program)
		}
		return offered, directive | cobra.ShellCompDirectiveNoFileComp
	}
}
