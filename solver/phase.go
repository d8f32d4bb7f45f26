package solver

// A decided variable takes its saved phase, the value it last had. The stable
// mode prefers the target phase, from the longest conflict-free trail, and now
// and then resets the saved phases to leave the region it has been searching.

type phases struct {
	saved, target, best    []int8 // by variable; 0 is none
	targetSize, bestSize   int
	rephased, nextConflict int64
}

func (p *phases) add() {
	p.saved = append(p.saved, 1)
	p.target = append(p.target, 0)
	p.best = append(p.best, 0)
}

func (s *Solver) phase(v variable) int8 {
	if s.mode.stable {
		if t := s.phases.target[v]; t != 0 {
			return t
		}
	}
	return s.phases.saved[v]
}

// updateTarget records the first size literals of the trail, which propagate
// without conflict, if they are the most so far.
func (s *Solver) updateTarget(size int) {
	p := &s.phases
	record := func(into []int8, most *int) {
		if size > *most {
			*most = size
			for _, l := range s.trail[:size] {
				into[l.variable()] = l.sign()
			}
		}
	}
	record(p.target, &p.targetSize)
	record(p.best, &p.bestSize)
}

func (s *Solver) rephasing() bool {
	return s.mode.stable && s.stats.Conflicts > s.phases.nextConflict
}

// rephase cycles through best, walk, all false, best, walk and all true.
func (s *Solver) rephase() {
	s.backtrack(0)
	p := &s.phases
	switch p.rephased % 3 {
	case 0:
		for v, sign := range p.best {
			if sign != 0 {
				p.saved[v] = sign
			}
		}
		p.bestSize = 0
	case 1:
		s.walk()
	default:
		for v := range p.saved {
			p.saved[v] = int8(p.rephased/3%2*2 - 1)
		}
	}
	copy(p.target, p.saved)
	p.targetSize = 0
	p.rephased++
	p.nextConflict = s.stats.Conflicts + stretch(s.tune.rephaseInterval, p.rephased, 3)
}
