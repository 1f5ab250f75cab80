package configs

// Schedule holds the settings of snug schedule. Times are text, written as in
// the table of jobs.
type Schedule struct {
	Machines     int        `yaml:"machines" min:"0" max:"10000"`
	MachineNames []string   `yaml:"machine_names"`
	Step         string     `yaml:"step"`
	Unit         string     `yaml:"unit" oneof:"auto seconds minutes hours days"`
	DateOrder    string     `yaml:"date_order" oneof:"auto dmy mdy ymd"`
	TimeZone     string     `yaml:"time_zone"`
	MustRun      []string   `yaml:"must_run"`
	Downtime     []Downtime `yaml:"downtime"`
	Shifts       []Shift    `yaml:"shifts"`
}

// Downtime stops the machines named, or all of them, for a while.
type Downtime struct {
	Machine string `yaml:"machine"`
	From    string `yaml:"from"`
	To      string `yaml:"to"`
}

// A Shift is a time when the machines named, or all of them, work. One between
// times of day repeats on its Days, or daily.
type Shift struct {
	Machine string `yaml:"machine"`
	Days    string `yaml:"days"`
	From    string `yaml:"from"`
	To      string `yaml:"to"`
}
