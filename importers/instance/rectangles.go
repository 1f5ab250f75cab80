package instance

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/snug/snug/domain/rect"
)

func readRects(text io.Reader, name string) (*rect.Instance, error) {
	rows := csv.NewReader(text)
	header, err := rows.Read()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	for _, title := range header {
		if !slices.Contains([]string{"group", "x0", "y0", "x1", "y1", "weight"}, title) {
			return nil, fmt.Errorf("%s:1: unknown column %q", name, title)
		}
	}
	rows.ReuseRecord = true
	in, groups := new(rect.Instance), map[string]int{}
	for {
		cells, err := rows.Read()
		if errors.Is(err, io.EOF) {
			return in, nil
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		r := rect.Rect{Weight: 1}
		for k, cell := range cells {
			if at := slices.Index([]string{"x0", "y0", "x1", "y1", "weight"}, header[k]); at >= 0 && (at < 4 || cell != "") {
				if *[...]*float64{&r.X0, &r.Y0, &r.X1, &r.Y1, &r.Weight}[at], err = strconv.ParseFloat(cell, 64); err != nil {
					return nil, fmt.Errorf("%s: rectangle %d: %w", name, len(in.Rects)+1, err)
				}
			} else if r.Group = r.Group + groups[cell]; at < 0 && r.Group == 0 && cell != "" {
				r.Group = len(groups) + 1
				groups[strings.Clone(cell)] = r.Group
			}
		}
		in.Rects = append(in.Rects, r)
	}
}
