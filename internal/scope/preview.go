package scope

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"github.com/robogen/robogen/runtime/inspection"
)

// shownItems is how much of a list a row shows.
const shownItems = 4

// preview spells a sample briefly, with few digits, short lists and no ROS header.
func preview(sample inspection.Sample) string {
	switch {
	case sample.Port == "":
		return none
	case sample.Data == nil:
		return fmt.Sprintf("(%d bytes)", sample.Size)
	}
	decoder := json.NewDecoder(bytes.NewReader(sample.Data))
	decoder.UseNumber()
	return previewValue(decoder)
}

func previewValue(d *json.Decoder) string {
	token, _ := d.Token() // the sample has been decoded once, so it is JSON
	switch value := token.(type) {
	case json.Delim:
		defer func() { _, _ = d.Token() }()
		if value == '[' {
			return "[" + previewItems(d) + "]"
		}
		return "{" + previewFields(d) + "}"
	case json.Number:
		if f, err := value.Float64(); err == nil && strings.ContainsAny(value.String(), ".e") {
			return strconv.FormatFloat(f, 'g', 4, 64)
		}
	case string:
		return strconv.Quote(value)
	}
	return fmt.Sprint(token)
}

func previewItems(d *json.Decoder) string {
	var items []string
	for d.More() {
		items = append(items, previewValue(d))
	}
	if len(items) > shownItems {
		items = append(items[:shownItems], fmt.Sprintf("%d more", len(items)-shownItems))
	}
	return strings.Join(items, ", ")
}

func previewFields(d *json.Decoder) string {
	var fields []string
	for d.More() {
		name, _ := d.Token()
		if value := previewValue(d); name != "header" || !strings.HasPrefix(value, "{stamp: ") {
			fields = append(fields, fmt.Sprint(name, ": ", value))
		}
	}
	return strings.Join(fields, ", ")
}
