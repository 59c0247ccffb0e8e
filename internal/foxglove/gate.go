package foxglove

import (
	"crypto/rand"
	"crypto/subtle"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/inspection"
)

// viewerOrigins are those of the two web apps, and the one that their desktop apps send.
// "null" is not among them, since any site can send it from a sandboxed frame.
var viewerOrigins = []string{"https://app.foxglove.dev", "https://studio.foxglove.dev", "https://lichtblick-suite.github.io", "file://"}

// gate keeps out the pages of other sites, which a browser lets open a WebSocket to anywhere. Where the program has a
// token, it also keeps out the other users of this machine, who all reach loopback.
type gate struct{ key string }

func newGate(program inspection.Client) gate {
	if program.Token == "" {
		return gate{}
	}
	return gate{key: rand.Text()}
}

// path carries the key, since a viewer can be given nothing but a URL.
func (g gate) path() string {
	if g.key == "" {
		return ""
	}
	return "/" + g.key
}

func (g gate) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch origin := r.Header.Get("Origin"); {
		case !isViewer(origin):
			http.Error(w, fmt.Sprintf("The origin %q is not Foxglove's, Lichtblick's or on loopback.", origin), http.StatusForbidden)
		case g.key != "" && subtle.ConstantTimeCompare([]byte(r.URL.Path), []byte(g.path())) != 1:
			http.Error(w, "Use the address that robogen foxglove printed; its key is new at each start.", http.StatusUnauthorized)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// isViewer also admits a request without an origin, which no page can make.
func isViewer(origin string) bool {
	if origin == "" || slices.Contains(viewerOrigins, origin) {
		return true
	}
	site, err := url.Parse(origin)
	if err != nil {
		return false
	}
	return strings.EqualFold(site.Hostname(), "localhost") || inspection.Address{Host: site.Hostname()}.Loopback()
}
