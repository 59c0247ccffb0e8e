package inspection_test

import (
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/inspection"
)

func TestOnlyLoopbackNeedsNoToken(t *testing.T) {
	for text, loopback := range map[string]bool{
		"7411": true, ":7411": true, "localhost:0": true, "[::1]:7411": true, "http://127.0.0.1:7411/": true,
		"0.0.0.0:7411": false, "[::]:7411": false, "192.0.2.1:7411": false, "robot.example:7411": false,
	} {
		address, err := inspection.ParseAddress(text)
		require.NoError(t, err, text)
		assert.Equal(t, loopback, inspection.Access{Address: address}.Check() == nil, text)
		require.NoError(t, inspection.Access{Address: address, Token: "secret"}.Check())
	}
	for _, text := range []string{"", "robot", "robot:", ":70000", "a:b:c", "a/b:1"} {
		_, err := inspection.ParseAddress(text)
		require.ErrorContains(t, err, "PORT or HOST:PORT", text)
	}
}

// TestGuard calls the handler directly, so nothing is sent anywhere.
func TestGuard(t *testing.T) {
	local := inspection.Access{Address: inspection.Address{Host: "127.0.0.1", Port: "7411"}}
	open := inspection.Access{Address: inspection.Address{Host: "robot.example", Port: "7411"}, Token: "secret"}
	type headers = map[string]string
	token, link := headers{"Authorization": "Bearer secret"}, headers{"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Mode": "navigate"}
	for name, c := range map[string]struct {
		access  inspection.Access
		url     string
		headers headers
		status  int
	}{
		"plain":               {local, "127.0.0.1:7411/api", nil, 200},
		"a tunnel":            {local, "localhost:9000/api", nil, 200},
		"its own page":        {local, "[::1]:7411/api", headers{"Origin": "http://[::1]:7411", "Sec-Fetch-Site": "same-origin"}, 200},
		"a link to its page":  {local, "127.0.0.1:7411/", link, 200},
		"a link to its API":   {local, "127.0.0.1:7411/api", link, 403},
		"a foreign name":      {local, "localhost.example:7411/api", nil, 403},
		"a foreign address":   {local, "192.0.2.1:7411/api", nil, 403},
		"a foreign origin":    {local, "127.0.0.1:7411/api", headers{"Origin": "http://site.example"}, 403},
		"another local port":  {local, "127.0.0.1:7411/api", headers{"Origin": "http://127.0.0.1:8080"}, 403},
		"a sandboxed page":    {local, "127.0.0.1:7411/api", headers{"Origin": "null"}, 403},
		"an image":            {local, "127.0.0.1:7411/api", headers{"Sec-Fetch-Site": "cross-site"}, 403},
		"no token":            {open, "192.0.2.1:7411/api", nil, 401},
		"a wrong token":       {open, "192.0.2.1:7411/api", headers{"Authorization": "Bearer secre"}, 401},
		"the token":           {open, "192.0.2.1:7411/api", token, 200},
		"the token, by name":  {open, "robot.example:7411/api", token, 200},
		"the token, misnamed": {open, "site.example:7411/api", token, 403},
	} {
		request, response := httptest.NewRequestWithContext(t.Context(), http.MethodGet, "http://"+c.url, nil), httptest.NewRecorder()
		for key, value := range c.headers {
			request.Header.Set(key, value)
		}
		reached := false
		c.access.Guard(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { reached = true })).ServeHTTP(response, request)
		assert.Equal(t, c.status, response.Code, name)
		assert.Equal(t, c.status == http.StatusOK, reached, name)
	}
}
