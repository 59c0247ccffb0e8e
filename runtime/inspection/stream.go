package inspection

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
)

// Stream is samples as they come. Its owner closes it.
type Stream struct {
	io.Closer
	lines  *bufio.Reader
	hasCDR bool
}

// Line returns the next sample as JSON, with its newline, or io.EOF where the stream has ended in order.
// If the query asked for CDR, those bytes follow the newline.
func (s *Stream) Line() ([]byte, error) {
	line, err := s.lines.ReadBytes('\n')
	if err != nil {
		return nil, err
	}
	if !s.hasCDR {
		return line, nil
	}
	var sample Sample
	if err := json.Unmarshal(line, &sample); err != nil {
		return nil, err
	}
	whole := bytes.NewBuffer(line) // it grows with what comes, whatever size the line claims
	if _, err := io.CopyN(whole, s.lines, int64(sample.Size)); errors.Is(err, io.EOF) {
		return nil, io.ErrUnexpectedEOF
	} else if err != nil {
		return nil, err
	}
	return whole.Bytes(), nil
}

// Next is Line, decoded.
func (s *Stream) Next() (sample Sample, err error) {
	line, err := s.Line()
	if err != nil {
		return sample, err
	}
	if s.hasCDR {
		line, sample.CDR, _ = bytes.Cut(line, []byte("\n"))
	}
	err = json.Unmarshal(line, &sample)
	return sample, err
}
