package solver

// Learned clauses fall into three tiers by glue. The first is kept for seven
// reductions after its last use, the second for one, and of the rest the worst
// are dropped each time. The bounds follow the glue of the clauses that conflicts
// really use.

import (
	"math"
	"slices"
)

type tiers struct {
	uses         [2][128]int64 // by mode and glue
	nextConflict int64
	candidates   []uint64
}

func (t *tiers) observe(stable bool, glue int) {
	t.of(stable)[min(glue, len(t.uses[0])-1)]++
}

func (t *tiers) of(stable bool) *[128]int64 {
	if stable {
		return &t.uses[1]
	}
	return &t.uses[0]
}

// bounds returns the highest glue of the first and of the second tier.
func (t *tiers) bounds(stable bool) (first, second int) {
	uses, total := t.of(stable), int64(0)
	for _, n := range uses {
		total += n
	}
	quantile := func(share float64) int {
		glue, sum := 0, uses[0]
		for float64(sum) < share*float64(total) {
			glue++
			sum += uses[glue]
		}
		return max(glue, 2)
	}
	return quantile(firstTierShare), quantile(secondTierShare)
}

func (s *Solver) reducing() bool {
	return s.stats.Conflicts >= max(s.tiers.nextConflict, s.tune.reduceInterval)
}

func (s *Solver) reduce() {
	s.backtrack(0)
	s.stats.Reductions++
	// The stable mode uses clauses of higher glue, but few deserve the first tier.
	first, _ := s.tiers.bounds(false)
	_, second := s.tiers.bounds(s.mode.stable)
	candidates := s.tiers.candidates[:0]
	for _, c := range s.clauses {
		if !s.is(c, learned) || s.is(c, garbage) {
			continue
		}
		glue, used := s.glue(c), s.used(c)
		s.setUsed(c, max(used-1, 0))
		if glue <= first && used > 0 || glue <= second && used == usedMask {
			continue
		}
		// Worst last: by glue, then size, then age.
		candidates = append(candidates, uint64(glue)<<52|uint64(min(s.size(c), 1<<20-1))<<32|uint64(^c))
	}
	slices.Sort(candidates)
	count := float64(s.stats.Reductions)
	share := s.tune.reduceLate - (s.tune.reduceLate-s.tune.reduceEarly)/math.Log10(count+9)
	for _, key := range candidates[int(float64(len(candidates))*(1-share)):] {
		s.discard(^clause(key))
	}
	s.tiers.candidates = candidates
	s.tiers.nextConflict = s.stats.Conflicts + int64(float64(s.tune.reduceInterval)*math.Sqrt(count))
	s.collect()
}
