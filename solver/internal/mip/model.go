// Package mip solves integer programs whose variables are all bounded and whose
// coefficients are whole, by the dual simplex method and branch and bound.
//
// No bound rests on the simplex method's arithmetic. Each is recomputed from the
// duals with the rounding errors added, which is valid for any duals because
// every variable is bounded, and each solution is checked in whole numbers.
package mip

import (
	"math"

	"github.com/snug/snug/internal/exact"
)

// An Entry is one coefficient of a column.
type Entry struct {
	Row   int32
	Value float64
}

// A Model asks for whole x within their bounds that keep every row's sum within
// its bounds and have the greatest profit.
type Model struct {
	rows    []span
	columns []span
	profit  []float64
	starts  []int32
	entries []Entry
	basis   []int32 // the variables to start from in place of the first rows' sums
}

// A span is the range of a variable or of a row's sum.
type span struct {
	lower, upper float64
	decisive     bool
}

// AddRow adds a row and returns its index. Search may branch on the sum of a
// decisive row.
func (m *Model) AddRow(lower, upper float64, decisive bool) int32 {
	m.rows = append(m.rows, span{lower, upper, decisive})
	return int32(len(m.rows) - 1)
}

// AddColumn adds a variable from 0 to upper. Search branches on a variable that
// is not decisive only when everything decisive is whole.
func (m *Model) AddColumn(profit, upper float64, decisive bool, entries ...Entry) {
	m.addColumn(profit, span{0, upper, decisive}, entries)
}

func (m *Model) addColumn(profit float64, s span, entries []Entry) {
	if m.starts == nil {
		m.starts = []int32{0}
	}
	m.columns, m.profit = append(m.columns, s), append(m.profit, profit)
	m.entries = append(m.entries, entries...)
	m.starts = append(m.starts, int32(len(m.entries)))
}

// StartWith names one column for each of the first rows to be basic at the start.
func (m *Model) StartWith(columns []int32) { m.basis = columns }

// Columns returns the number of variables.
func (m *Model) Columns() int { return len(m.columns) }

func (m *Model) column(j int) []Entry { return m.entries[m.starts[j]:m.starts[j+1]] }

// evaluate returns the profit of the whole-numbered x and whether it is feasible.
func (m *Model) evaluate(x []float64) (profit float64, feasible bool) {
	var total exact.Sum
	sums := make([]float64, len(m.rows))
	for j, s := range m.columns {
		if x[j] < s.lower || x[j] > s.upper {
			return 0, false
		}
		if x[j] == 0 {
			continue
		}
		total.AddProduct(x[j], m.profit[j])
		for _, e := range m.column(j) {
			if sums[e.Row] += e.Value * x[j]; math.Abs(sums[e.Row]) >= exact.MaxWhole {
				return 0, false
			}
		}
	}
	for i, s := range m.rows {
		if sums[i] < s.lower || sums[i] > s.upper {
			return 0, false
		}
	}
	return total.Nearest(), true
}

// reducedProfit brackets what column j earns after paying the rows' prices.
func (m *Model) reducedProfit(j int, profit float64, prices []float64) (low, high float64) {
	column := m.column(j)
	reduced, size := profit, math.Abs(profit)
	for _, e := range column {
		charge := e.Value * prices[e.Row]
		reduced -= charge
		size += math.Abs(charge)
	}
	slack := size * float64(len(column)+2) * 0x1p-53
	return reduced - slack, reduced + slack
}
