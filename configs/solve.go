package configs

// Solve holds the settings of snug solve.
type Solve struct {
	Problem   string `yaml:"problem" oneof:"pack stab"`
	Algorithm string `yaml:"algorithm" oneof:"auto alg1 alg2 round stab ptas exact"`
	K         int    `yaml:"k" min:"0"`
}
