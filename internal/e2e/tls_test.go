//go:build unix

package e2e

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"net"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// writeCertificate returns a file with a key and its certificate, which is its own authority.
func writeCertificate(t *testing.T) string {
	public, private, err := ed25519.GenerateKey(rand.Reader)
	require.NoError(t, err)
	template := &x509.Certificate{
		NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, IsCA: true, BasicConstraintsValid: true,
	}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	require.NoError(t, err)
	key, err := x509.MarshalPKCS8PrivateKey(private)
	require.NoError(t, err)
	path := filepath.Join(t.TempDir(), "robot.pem")
	text := append(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})...)
	require.NoError(t, os.WriteFile(path, text, 0o600))
	return path
}

func TestAServerThatRequiresTLS(t *testing.T) {
	t.Parallel()
	c := &cluster{t: t, port: "-1", config: writeConfig(t, twoProcesses), certificate: writeCertificate(t)}
	c.startServer("")
	assert.Contains(t, c.run("hearing").ends(1), "certificate")

	flags := []string{"--nats-tlsca", c.certificate, "--nats-tlscert", c.certificate, "--nats-tlskey", c.certificate}
	c.run("speaking", flags...)
	c.run("hearing", flags...).await(`^count 1 `)
}
