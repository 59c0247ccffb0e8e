package inspection

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
)

// Error is a server's refusal.
type Error struct {
	Status  int    `json:"-"`
	Message string `json:"error"`
}

func (e *Error) Error() string { return e.Message }

// Errorf returns a refusal with an HTTP status.
func Errorf(status int, format string, args ...any) error {
	return &Error{status, fmt.Sprintf(format, args...)}
}

// WriteError answers with a refusal. Any other error means that a program further on did not answer.
func WriteError(w http.ResponseWriter, err error) {
	refusal, ok := errors.AsType[*Error](err)
	if !ok {
		refusal = &Error{http.StatusBadGateway, err.Error()}
	}
	if refusal.Status == http.StatusUnauthorized {
		w.Header().Set("WWW-Authenticate", "Bearer")
	}
	writeJSON(w, refusal.Status, refusal)
}

// Reply makes a handler of a function that returns a document.
func Reply[T any](answer func(*http.Request) (T, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if document, err := answer(r); err != nil {
			WriteError(w, err)
		} else {
			writeJSON(w, http.StatusOK, document)
		}
	}
}

func writeJSON[T any](w http.ResponseWriter, status int, document T) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(document) // it fails only where the viewer has gone
}
