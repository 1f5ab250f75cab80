package main

import (
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"

	"github.com/snug/snug/solver"
)

const (
	progressDelay   = time.Second // a shorter run shows no bar
	progressRefresh = 150 * time.Millisecond
	progressSteps   = 1000
)

// A progressBar shows the value and gap of a long run on a terminal, and erases
// itself at the end. The zero value shows nothing.
type progressBar struct {
	latest     atomic.Pointer[solver.Progress]
	quit, done chan struct{}

	mu      sync.Mutex
	display *mpb.Progress // nil unless the bar is on screen
}

func (p *progressBar) running() bool { return p.quit != nil }

func (p *progressBar) update(now solver.Progress) { p.latest.Store(&now) }

func (p *progressBar) start(w io.Writer, limit time.Duration) {
	p.quit, p.done = make(chan struct{}), make(chan struct{})
	go func(began time.Time) {
		defer close(p.done)
		select {
		case <-p.quit:
		case <-time.After(progressDelay):
			p.show(w, began, limit)
		}
	}(time.Now())
}

func (p *progressBar) show(w io.Writer, began time.Time, limit time.Duration) {
	p.mu.Lock()
	p.display = mpb.New(mpb.WithOutput(w), mpb.WithRefreshRate(progressRefresh))
	bar := p.display.New(progressSteps,
		mpb.BarStyle().Lbound("").Filler("━").Tip("━").Padding("─").Rbound(""),
		mpb.BarWidth(30),
		mpb.PrependDecorators(decor.Any(func(decor.Statistics) string {
			return fmt.Sprintf("solving %3.0fs", time.Since(began).Seconds())
		})),
		mpb.AppendDecorators(decor.Any(func(decor.Statistics) string { return p.figures() })),
	)
	p.mu.Unlock()
	for ticks := time.Tick(progressRefresh); ; {
		var done float64
		if limit > 0 {
			done = float64(time.Since(began)) / float64(limit)
		} else if now := p.latest.Load(); now != nil {
			done = now.Done
		}
		bar.SetCurrent(min(int64(done*progressSteps), progressSteps-1)) // a full bar would stop updating
		select {
		case <-ticks:
		case <-p.quit:
			p.mu.Lock()
			defer p.mu.Unlock()
			bar.Abort(true)
			p.display.Wait()
			p.display = nil
			return
		}
	}
}

func (p *progressBar) figures() string {
	now := p.latest.Load()
	if now == nil {
		return ""
	}
	return fmt.Sprintf("value %.12g  gap %.2f%%", now.Value, 100*now.Gap)
}

func (p *progressBar) stop() {
	if p.running() {
		close(p.quit)
		<-p.done
		p.quit = nil
	}
}

// println prints a line above the bar if there is one, and else on w.
func (p *progressBar) println(w io.Writer, line string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.display != nil {
		w = p.display
	}
	fmt.Fprintln(w, line)
}
