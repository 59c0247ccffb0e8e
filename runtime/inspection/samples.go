package inspection

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"time"
)

// Sample is one line of a stream.
type Sample struct {
	Port  string `json:"port"` // the output that wrote it
	Seq   uint64 `json:"seq"`
	Stamp int64  `json:"stamp"`
	// Dropped counts the port's samples that were lost just before this one, because the viewer was too slow.
	Dropped uint64 `json:"dropped,omitempty"`
	// Size, in bytes, stands in for the data of a sample that is larger than the query allows.
	Size int             `json:"size,omitempty"`
	Data json.RawMessage `json:"data,omitempty"`
	// CDR stands in for Data where the query asks for it. In the stream, its Size bytes follow the line.
	CDR []byte `json:"-"`
}

// Query chooses the samples of a stream.
type Query struct {
	// Ports are watched as a reader would, so a leaf that runs on demand is started. Passive ports change nothing.
	Ports, Passive []string
	// MinPeriod passes at most one sample of each port per period, by stamp.
	MinPeriod time.Duration
	// Refresh sends only a recent sample of each port, this often by the wall clock.
	Refresh time.Duration
	// Count ends the stream after this many samples.
	Count   int
	MaxSize int
	// Here leaves out the ports that run in other processes, which would otherwise be an error.
	Here bool
	// CDR asks for each value as a recording holds it, in place of JSON. MaxSize does not go with it.
	CDR bool
}

// Encode returns the query as it stands in a URL.
func (q Query) Encode() string {
	values := url.Values{"port": q.Ports, "passive": q.Passive}
	for key, value := range map[string]string{
		"min_period": q.MinPeriod.String(), "refresh": q.Refresh.String(),
		"count": strconv.Itoa(q.Count), "max_size": strconv.Itoa(q.MaxSize), "here": strconv.FormatBool(q.Here),
		"cdr": strconv.FormatBool(q.CDR),
	} {
		if value != "0s" && value != "0" && value != "false" {
			values.Set(key, value)
		}
	}
	return values.Encode()
}

// ParseQuery is the reverse of Encode.
func ParseQuery(values url.Values) (Query, error) {
	const duration, number = "a duration such as 100ms", "a whole number from 0"
	q := Query{Ports: values["port"], Passive: values["passive"]}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		var err error
		switch text := values.Get(key); key {
		case "port", "passive":
		case "min_period":
			q.MinPeriod, err = notNegative(time.ParseDuration, key, text, duration)
		case "refresh":
			q.Refresh, err = notNegative(time.ParseDuration, key, text, duration)
		case "count":
			q.Count, err = notNegative(strconv.Atoi, key, text, number)
		case "max_size":
			q.MaxSize, err = notNegative(strconv.Atoi, key, text, number)
		case "here":
			q.Here = text == "true"
		case "cdr":
			q.CDR = text == "true"
		default:
			err = fmt.Errorf("unknown key %q; a query takes port, passive, min_period, refresh, count, max_size, cdr and here", key)
		}
		if err != nil {
			return q, err
		}
	}
	if q.CDR && q.MaxSize > 0 {
		return q, errors.New("cdr sends every sample whole, so leave max_size out")
	}
	if len(q.Ports)+len(q.Passive) == 0 {
		return q, errors.New("name a port, as in ?port=safety.laser.scan")
	}
	return q, nil
}

func notNegative[T int | time.Duration](parse func(string) (T, error), key, text, wanted string) (T, error) {
	value, err := parse(text)
	if err != nil || value < 0 {
		return 0, fmt.Errorf("%s must be %s, not %q", key, wanted, text)
	}
	return value, nil
}

// Topic is an output with the name and the schema that a recording gives it, or else the fixed frames.
type Topic struct {
	Port string `json:"port,omitempty"`
	Name string `json:"name"`
	// Type is the ROS 2 message, as package/msg/Name, and Schema its definition with all that it contains.
	Type   string `json:"type"`
	Schema string `json:"schema"`
	// Fixed is the one message, as CDR, of a topic that has no Port.
	Fixed []byte `json:"fixed,omitempty"`
}
