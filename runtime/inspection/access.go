package inspection

import (
	"crypto/subtle"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"os"
	"strconv"
	"strings"
)

// DefaultAddress is where robogen looks for a program unless told otherwise.
const DefaultAddress = "127.0.0.1:7411"

// TokenVariable names the environment variable that holds the token. A flag would show it to every user of the machine.
const TokenVariable = "ROBOGEN_TOKEN"

// Address is a host and a port.
type Address struct{ Host, Port string }

// ParseAddress reads HOST:PORT, or :PORT or PORT for loopback.
func ParseAddress(text string) (Address, error) {
	plain := strings.TrimSuffix(strings.TrimPrefix(text, "http://"), "/")
	if !strings.Contains(plain, ":") {
		plain = ":" + plain
	}
	host, port, err := net.SplitHostPort(plain)
	if _, portErr := strconv.ParseUint(port, 10, 16); err != nil || portErr != nil || strings.ContainsAny(host, "/@?# ") {
		return Address{}, fmt.Errorf("an address is PORT or HOST:PORT, such as %s", DefaultAddress)
	}
	if host == "" || strings.EqualFold(host, "localhost") {
		host = "127.0.0.1"
	}
	return Address{host, port}, nil
}

func (a Address) String() string { return net.JoinHostPort(a.Host, a.Port) }

// Loopback reports whether only this machine can reach a.
func (a Address) Loopback() bool {
	ip, err := netip.ParseAddr(a.Host)
	return err == nil && ip.IsLoopback()
}

// Access says who may use a server.
type Access struct {
	Address Address
	Token   string
}

// Check refuses to let other machines in without a token.
func (a Access) Check() error {
	if !a.Address.Loopback() && a.Token == "" {
		return fmt.Errorf("other machines can reach %s, so it needs a token: set %s to a secret, here and for robogen", a.Address, TokenVariable)
	}
	return nil
}

// Guard refuses requests without the token, and those that a web page from elsewhere has a browser make.
func (a Access) Guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-store")
		if err := a.admit(r); err != nil {
			WriteError(w, err)
		} else {
			next.ServeHTTP(w, r)
		}
	})
}

func (a Access) admit(r *http.Request) error {
	origin, site := r.Header.Get("Origin"), r.Header.Get("Sec-Fetch-Site")
	followsLink := r.URL.Path == "/" && r.Header.Get("Sec-Fetch-Mode") == "navigate"
	switch {
	case !a.isOwn(r.Host):
		return Errorf(http.StatusForbidden, "the host %q is not this server's; use its IP address", r.Host)
	case origin != "" && origin != "http://"+r.Host:
		return Errorf(http.StatusForbidden, "requests from the origin %q are refused", origin)
	case (site == "cross-site" || site == "same-site") && !followsLink: // an image's request has no Origin
		return Errorf(http.StatusForbidden, "requests from other sites are refused")
	case a.Token != "" && subtle.ConstantTimeCompare([]byte(r.Header.Get("Authorization")), []byte("Bearer "+a.Token)) != 1:
		return Errorf(http.StatusUnauthorized, "the token is missing or wrong; set %s to the program's", TokenVariable)
	}
	return nil
}

// isOwn keeps out a foreign name that has been made to resolve to this machine. Any port will do, for tunnels.
func (a Access) isOwn(host string) bool {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	if ip, err := netip.ParseAddr(strings.Trim(host, "[]")); err == nil {
		return ip.IsLoopback() || !a.Address.Loopback()
	}
	if strings.EqualFold(host, "localhost") {
		return true
	}
	machine, err := os.Hostname()
	isMachine := err == nil && strings.EqualFold(strings.TrimSuffix(host, ".local"), machine)
	return !a.Address.Loopback() && (isMachine || strings.EqualFold(host, a.Address.Host))
}
