// Package shell spells commands for people to paste.
package shell

import "strings"

// Quote returns a path as it is typed in a shell.
func Quote(path string) string {
	if strings.ContainsAny(path, " '\"$&;()<>|*?`\\!#") {
		return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
	}
	return path
}
