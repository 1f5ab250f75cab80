package configs

// Service holds the settings of snug service. Dates are text, written as in the
// table of items.
type Service struct {
	RunCost    float64   `yaml:"run_cost" min:"0" max:"1e12"`
	Costs      []RunCost `yaml:"costs"`
	Closed     []string  `yaml:"closed"`
	ClosedDays string    `yaml:"closed_days"`
	DateOrder  string    `yaml:"date_order" oneof:"auto dmy mdy ymd"`
	TimeZone   string    `yaml:"time_zone"`
}

// A RunCost is the cost of a run on some Dates: one, or "FIRST to LAST".
type RunCost struct {
	Dates string   `yaml:"dates"`
	Cost  *float64 `yaml:"cost" min:"0" max:"1e12"`
}
