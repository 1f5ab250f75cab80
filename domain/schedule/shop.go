package schedule

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
)

// A shop is a Problem with downtime, steps and machine names taken out: jobs
// have windows on classes of like machines. It counts time in units from an origin.
type shop struct {
	problem      *Problem
	classes      [][]int // the machines of each
	windows      []window
	ofJob        [][]window // stretches of windows
	origin, unit int64
}

// A window lets a job start at any time from first to last on any machine of a
// class. No downtime falls within it.
type window struct {
	job, class          int
	first, last, length int64
	duration            int64 // in ticks, and not rounded up to the step
	profit              float64
}

func newShop(p *Problem) (*shop, error) {
	s := &shop{problem: p, origin: p.origin(), unit: max(p.Step, 1), ofJob: make([][]window, len(p.Jobs))}
	downtime := s.classify()
	// One machine stands for its class, since the others have the same options.
	leaders := map[string]int{}
	for class, machines := range s.classes {
		leaders[p.Machines[machines[0]].Name] = class
	}
	ends := make([]int, len(p.Jobs))
	for j, job := range p.Jobs {
		for _, o := range job.Options {
			from, to := 0, len(s.classes)
			if o.Machine != "" {
				class, leads := leaders[o.Machine]
				if !leads {
					continue
				}
				from, to = class, class+1
			}
			for class := from; class < to; class++ {
				if s.addWindows(j, class, o, downtime[class]); len(s.windows) > MaxWindows {
					return nil, fmt.Errorf("the jobs, machines and gaps between downtimes make more than the limit of %d windows; plan a shorter period", MaxWindows)
				}
			}
		}
		ends[j] = len(s.windows)
	}
	start := 0
	for j, end := range ends {
		s.ofJob[j], start = s.windows[start:end], end
	}
	s.widenUnit()
	return s, nil
}

// classify groups the machines that have the same downtime and the same
// options, and returns each class's downtime. Only within such a class can any
// set of jobs that never exceeds its size be dealt out to its machines.
func (s *shop) classify() []spans {
	options := map[string][]byte{}
	for j, job := range s.problem.Jobs {
		for _, o := range job.Options {
			if o.Machine != "" {
				options[o.Machine] = appendNumbers(options[o.Machine], int64(j), o.Release, o.Deadline, o.Duration, int64(math.Float64bits(o.Profit)))
			}
		}
	}
	type traits struct{ downtime, options string }
	classOf := map[traits]int{}
	var downtime []spans
	for m, machine := range s.problem.Machines {
		down, encoded := merged(machine.Downtime), []byte(nil)
		for _, span := range down {
			encoded = appendNumbers(encoded, span.Start, span.End)
		}
		key := traits{string(encoded), string(options[machine.Name])}
		class, known := classOf[key]
		if !known {
			class, classOf[key] = len(s.classes), len(s.classes)
			s.classes, downtime = append(s.classes, nil), append(downtime, down)
		}
		s.classes[class] = append(s.classes[class], m)
	}
	return downtime
}

func appendNumbers(data []byte, numbers ...int64) []byte {
	for _, n := range numbers {
		data = binary.AppendVarint(data, n)
	}
	return data
}

func (s *shop) addWindows(job, class int, o Option, downtime spans) {
	add := func(from, to int64) {
		first, last := ceilDiv(from-s.origin, s.unit), floorDiv(to-o.Duration-s.origin, s.unit)
		if first <= last {
			s.windows = append(s.windows, window{job, class, first, last, ceilDiv(o.Duration, s.unit), o.Duration, o.Profit})
		}
	}
	from := o.Release
	for _, down := range downtime[downtime.after(from):] {
		if down.Start >= o.Deadline {
			break
		}
		add(from, down.Start)
		from = down.End
	}
	add(from, o.Deadline)
}

// widenUnit takes the longest unit that loses nothing. Moving every job as
// early as it goes leaves it at the opening of a window or the end of a job.
func (s *shop) widenUnit() {
	var factor int64
	for _, w := range s.windows {
		factor = gcd(gcd(factor, w.first), w.length)
	}
	if factor <= 1 {
		return
	}
	s.unit *= factor
	for i := range s.windows {
		w := &s.windows[i]
		w.first, w.last, w.length = w.first/factor, floorDiv(w.last, factor), w.length/factor
	}
}

// profits returns the least and the most that a job with windows can earn.
func (s *shop) profits(job int) (least, most float64) {
	least = MaxProfit
	for _, w := range s.ofJob[job] {
		least, most = min(least, w.profit), max(most, w.profit)
	}
	return min(least, most), most
}

// hasAll reports whether every job has taken one of its most profitable windows.
func (s *shop) hasAll(jobs []int, taken func(job int) *window) bool {
	return !slices.ContainsFunc(jobs, func(job int) bool {
		_, most := s.profits(job)
		return taken(job) == nil || taken(job).profit < most
	})
}

// reach returns the time that a job with windows may take up, and its greatest length.
func (s *shop) reach(job int) (reach Span, length int64) {
	reach = Span{math.MaxInt64, math.MinInt64}
	for _, w := range s.ofJob[job] {
		reach, length = Span{min(reach.Start, w.first), max(reach.End, w.last+w.length)}, max(length, w.length)
	}
	return reach, length
}
