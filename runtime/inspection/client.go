package inspection

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"time"
)

// Client talks to one program.
type Client struct {
	Address string // HOST:PORT
	Token   string
}

// transport uses no proxy, and keeps no connection that would outlive a restart of the program.
// A change may wait several seconds for a busy leaf.
var transport = &http.Transport{
	DialContext: (&net.Dialer{Timeout: 3 * time.Second}).DialContext, ResponseHeaderTimeout: 15 * time.Second, DisableKeepAlives: true,
}

// Graph returns the program's structure.
func (c Client) Graph(ctx context.Context) (Graph, error) {
	return fetch[Graph](ctx, c, http.MethodGet, "/api/graph", nil)
}

// Stats returns the program's counters. With timings, it also has callbacks timed for the next few seconds.
func (c Client) Stats(ctx context.Context, timings bool) (Stats, error) {
	return fetch[Stats](ctx, c, http.MethodGet, "/api/stats?timings="+strconv.FormatBool(timings), nil)
}

// Params returns every parameter.
func (c Client) Params(ctx context.Context) ([]Param, error) {
	return fetch[[]Param](ctx, c, http.MethodGet, "/api/params", nil)
}

// Set changes a parameter, and returns it as it then is.
func (c Client) Set(ctx context.Context, assignment Assignment) (Param, error) {
	body, err := json.Marshal(assignment)
	if err != nil {
		return Param{}, err
	}
	return fetch[Param](ctx, c, http.MethodPost, "/api/params", bytes.NewReader(body))
}

// SetAll makes all the assignments or none, and returns the parameter of each as it then is.
func (c Client) SetAll(ctx context.Context, assignments []Assignment) ([]Param, error) {
	if len(assignments) == 1 { // in the form that every release takes
		param, err := c.Set(ctx, assignments[0])
		if err != nil {
			return nil, err
		}
		return []Param{param}, nil
	}
	body, err := json.Marshal(append([]Assignment{}, assignments...))
	if err != nil {
		return nil, err
	}
	params, err := fetch[[]Param](ctx, c, http.MethodPost, "/api/params", bytes.NewReader(body))
	if refusal, ok := errors.AsType[*Error](err); ok && refusal.Status == http.StatusBadRequest {
		return nil, Errorf(refusal.Status, "the program at %s cannot change several values together, so nothing was changed; "+
			"generate and build it again, or set one at a time", c.Address)
	}
	return params, err
}

// Topics returns the outputs of the leaves as readers of ROS 2 know them.
func (c Client) Topics(ctx context.Context) ([]Topic, error) {
	return fetch[[]Topic](ctx, c, http.MethodGet, "/api/topics", nil)
}

// Samples opens a stream.
func (c Client) Samples(ctx context.Context, query Query) (*Stream, error) {
	body, err := c.open(ctx, http.MethodGet, "/api/samples?"+query.Encode(), nil)
	if err != nil {
		return nil, err
	}
	return &Stream{Closer: body, lines: bufio.NewReaderSize(body, 64<<10), hasCDR: query.CDR}, nil
}

func fetch[T any](ctx context.Context, c Client, method, path string, content io.Reader) (document T, err error) {
	body, err := c.open(ctx, method, path, content)
	if err != nil {
		return document, err
	}
	defer func() { _ = body.Close() }()
	if err := json.NewDecoder(body).Decode(&document); err != nil {
		return document, fmt.Errorf("cannot read the answer from %s: %w", c.Address, err)
	}
	return document, nil
}

func (c Client) open(ctx context.Context, method, path string, content io.Reader) (io.ReadCloser, error) {
	request, err := http.NewRequestWithContext(ctx, method, "http://"+c.Address+path, content)
	if err != nil {
		return nil, err
	}
	response, err := c.RoundTrip(request)
	if err != nil {
		return nil, err
	}
	if response.StatusCode == http.StatusOK {
		return response.Body, nil
	}
	defer func() { _ = response.Body.Close() }()
	refusal := &Error{Status: response.StatusCode}
	if json.NewDecoder(io.LimitReader(response.Body, 1<<20)).Decode(refusal) != nil || refusal.Message == "" {
		return nil, fmt.Errorf("%s answers %q, so it is no program that runs with --inspect", c.Address, response.Status)
	}
	return nil, refusal
}

// RoundTrip sends a request to the program, with the token, whichever host the request names.
func (c Client) RoundTrip(request *http.Request) (*http.Response, error) {
	request = request.Clone(request.Context())
	request.URL, request.Host = &url.URL{Scheme: "http", Host: c.Address, Path: request.URL.Path, RawQuery: request.URL.RawQuery}, ""
	if c.Token != "" {
		request.Header.Set("Authorization", "Bearer "+c.Token)
	}
	response, err := transport.RoundTrip(request)
	if failure, ok := errors.AsType[*net.OpError](err); ok && failure.Op == "dial" {
		return nil, fmt.Errorf("no program answers at %s (%w); start one with --inspect, and give its address with --at", c.Address, failure.Err)
	} else if err != nil {
		return nil, fmt.Errorf("the program at %s does not answer: %w", c.Address, err)
	}
	return response, nil
}
