package clique

type holeFinder struct{}

func (d *Descent) findHoles() {}
