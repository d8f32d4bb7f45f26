package bounds

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestSolveReturnsWeightsOrAPoint(t *testing.T) {
	random, refuted := rand.New(rand.NewPCG(1, 2)), 0
	const programs = 400
	for range programs {
		polys := make([]poly, 2+random.IntN(12))
		for i := range polys {
			polys[i] = poly{}
			for range 3 {
				scale := new(big.Int).Lsh(number(1), uint(70*random.IntN(2)))
				polys[i].add(monomial{random.IntN(5)}, number(random.Int64N(7)-3), scale.Add(scale, number(random.Int64N(3))))
			}
		}
		work := 1 << 20
		weights, x := solve(polys, &work)
		sum := poly{}
		for i, p := range polys {
			switch {
			case x != nil:
				if floor, _ := x.floor(p); floor.Sign() < 0 {
					t.Fatalf("%v is negative at %v", p, x)
				}
			case weights[i] == nil:
			case weights[i].Sign() < 0:
				t.Fatalf("a weight is %v", weights[i])
			default:
				sum = sum.plus(weights[i], p)
			}
		}
		if x != nil {
			continue
		}
		if refuted++; len(sum) != 1 || sum.degree() != 0 || sum[monomial{}].Sign() >= 0 {
			t.Fatalf("the sum is %v", sum)
		}
	}
	if refuted == 0 || refuted == programs {
		t.Errorf("%d of %d programs were refuted", refuted, programs)
	}
}
