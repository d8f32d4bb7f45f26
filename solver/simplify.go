package solver

type simplifier struct{}

func (s *Solver) probing() bool     { return false }
func (s *Solver) probe()            {}
func (s *Solver) eliminating() bool { return false }
func (s *Solver) eliminate()        {}
func (s *Solver) walk()             {}
