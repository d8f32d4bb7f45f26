package algebra

// This file rewrites words to their normal form, which is a sum of products of up to
// three atoms. Each rule is a single addition, so that its product with a word is a
// narrow strip.

import (
	"math/big"
	"slices"

	"github.com/go-air/gini/z"
)

// relation says that head, less the equations, is the sum of the parts modulo 2^bits.
type relation struct {
	head      *Word
	parts     []Multiple
	bits      int
	equations []Equation
}

// Relate says what an atom w is made of: modulo 2^bits, w less the equations is the
// sum of the parts. Those with a negative multiple are added to w, one by one, and
// the result is claimed to be the sum of the others.
func (r *Ring) Relate(w *Word, parts []Multiple, bits int, equations []Equation) {
	left, right := r.byDigits(parts, bits)
	equations = slices.Clone(equations)
	head := w
	for _, part := range left {
		sum := r.sum(Multiple{big.NewInt(1), head}, part, bits)
		head.rule, head, sum.rule = sum.rule, sum, nil
		equations = append(equations, w.chain()...)
		w = head
	}
	isConstant := len(right) > 0 && right[len(right)-1].Word == nil
	for len(right) > 3 || len(right) == 3 && !isConstant {
		sum := r.sum(right[0], right[1], bits)
		equations = append(equations, Scaled(sum.chain(), big.NewInt(-1))...)
		right = append([]Multiple{{big.NewInt(1), sum}}, right[2:]...)
	}
	head.rule = &relation{head, right, bits, r.Seal(r.Bits(head), bits, equations)}
}

func (w *Word) chain() []Equation { return w.rule.equations }

// byDigits splits multiples into powers of two, by their signs. A constant comes last.
func (r *Ring) byDigits(parts []Multiple, bits int) (negative, positive []Multiple) {
	constant := new(big.Int)
	for _, part := range parts {
		if part.Word == nil {
			constant.Add(constant, part.K)
			continue
		}
		k := Wrap(new(big.Int).Set(part.K), bits)
		if row, ok := r.row(Multiple{new(big.Int).Abs(k), part.Word}); ok {
			part.Word, k = row, big.NewInt(int64(k.Sign()))
		}
		for _, d := range digits(k) {
			if x := (Multiple{Power(int(d.Exponent)), part.Word}); d.Negative {
				negative = append(negative, x)
			} else {
				positive = append(positive, x)
			}
		}
	}
	if Wrap(constant, bits).Sign() < 0 {
		negative = append(negative, Multiple{K: constant.Neg(constant)})
	} else if constant.Sign() > 0 {
		positive = append(positive, Multiple{K: constant})
	}
	return negative, positive
}

// row returns a multiple of a single bit as a word, which needs no adder.
func (r *Ring) row(x Multiple) (*Word, bool) {
	if x.Word == nil || len(r.Bits(x.Word)) != 1 || len(digits(x.K)) < 2 {
		return nil, false
	}
	bits := r.shifted(Multiple{K: x.K})
	for i := range bits {
		bits[i] *= x.bits[0]
	}
	w := r.Word(bits)
	w.rule = &relation{head: w, parts: []Multiple{x}, bits: r.width}
	return w, true
}

// sum returns a new word for x + y.
func (r *Ring) sum(x, y Multiple, bits int) *Word {
	rule := &relation{parts: []Multiple{x, y}, bits: bits}
	rule.head = r.Word(r.add(r.shifted(x), r.shifted(y), bits, &rule.equations))
	rule.head.rule = rule
	return rule.head
}

// Sum returns a word for multiples that are not negative, and the adders by which it is
// their sum.
func (r *Ring) Sum(parts []Multiple) (sum *Word, adders []Equation) {
	total := Multiple{K: new(big.Int)}
	add := func(x Multiple) {
		if total.K.Sign() == 0 && x.K.Cmp(big.NewInt(1)) == 0 {
			total = x
			return
		}
		total = Multiple{big.NewInt(1), r.sum(total, x, r.width)}
		adders = append(adders, total.chain()...)
	}
	for _, part := range parts {
		if row, ok := r.row(part); ok {
			part = Multiple{big.NewInt(1), row}
		}
		if part.Word == nil && part.K.Sign() > 0 {
			add(part)
		}
		for i := 0; i < part.K.BitLen() && part.Word != nil; i++ {
			if part.K.Bit(i) == 1 {
				add(Multiple{Power(i), part.Word})
			}
		}
	}
	if total.Word == nil {
		total.Word = r.sum(total, Multiple{K: new(big.Int)}, r.width)
	}
	return total.Word, adders
}

// ruleOf returns the relation that takes w toward its normal form, or nil. If w is
// not its head, it is its first part.
func (r *Ring) ruleOf(w *Word) *relation {
	if w.ruled {
		return w.rule
	}
	w.ruled = true
	switch u, v := w.factors[0], w.factors[1]; {
	case r.ruleOf(u) != nil:
		w.rule = r.distribute(u, v, r.Product)
	case r.ruleOf(v) != nil:
		w.rule = r.distribute(v, u, func(v, u *Word) *Word { return r.Product(u, v) })
	case u.degree < v.degree || u.degree == v.degree && u.id > v.id:
		w.rule = r.commute(w)
	case w.degree == 3:
		w.rule = r.regroup(w)
	}
	return w.rule
}

// commute claims that u·v is v·u.
func (r *Ring) commute(w *Word) *relation {
	other := r.Product(w.factors[1], w.factors[0])
	equations := slices.Concat(r.Adders(w), Scaled(r.Adders(other), big.NewInt(-1)))
	return &relation{w, []Multiple{{big.NewInt(1), other}}, r.width, r.Seal(w.bits, r.width, equations)}
}

// distribute multiplies the rule of u by v. All its arrays have their rows the same way,
// which halves the steps.
func (r *Ring) distribute(u, v *Word, times func(u, v *Word) *Word) *relation {
	rule := &relation{head: times(u.rule.head, v), bits: u.rule.bits}
	plain := map[z.Lit]bool{}
	var equations []Equation
	for i, part := range append([]Multiple{{big.NewInt(-1), u.rule.head}}, u.rule.parts...) {
		if part.Word == nil {
			rule.parts = append(rule.parts, Multiple{part.K, v})
			continue
		}
		for _, m := range r.Bits(part.Word) {
			plain[m] = true
		}
		product := times(part.Word, v)
		r.Bits(product)
		if equations = append(equations, Scaled(product.adders, Negated(part.K))...); i > 0 {
			rule.parts = append(rule.parts, Multiple{part.K, product})
		}
	}
	equations = append(equations, r.times(u.rule.equations, r.Bits(v), rule.bits, plain)...)
	rule.equations = r.Seal(rule.head.bits, rule.bits, equations)
	return rule
}

// regroup claims that a product of three atoms is the first one of the same atoms.
func (r *Ring) regroup(w *Word) *relation {
	atoms := [3]int{w.factors[0].factors[0].id, w.factors[0].factors[1].id, w.factors[1].id}
	slices.Sort(atoms[:])
	other := r.cubics[atoms]
	if other == nil {
		r.cubics[atoms] = w
		return nil
	}
	side := func(w *Word) []Equation {
		r.Bits(w)
		return slices.Concat(w.adders, r.times(w.factors[0].adders, r.Bits(w.factors[1]), r.width, nil))
	}
	equations := slices.Concat(side(w), Scaled(side(other), big.NewInt(-1)))
	return &relation{w, []Multiple{{big.NewInt(1), other}}, r.width, r.Seal(w.bits, r.width, equations)}
}

// Normalize returns equations which, taken off the sum of some multiples, leave words
// in normal form. It gives up after maxRules.
func (r *Ring) Normalize(multiples []Multiple, maxRules int) (equations []Equation, ok bool) {
	open, weights := map[*Word]*big.Int{}, map[*relation]*big.Int{}
	var order []*relation
	var queue []*Word
	add := func(x Multiple, k *big.Int) {
		if x.Word != nil && open[x.Word] == nil {
			open[x.Word], queue = new(big.Int), append(queue, x.Word)
		}
		if x.Word != nil {
			open[x.Word].Add(open[x.Word], new(big.Int).Mul(x.K, k))
		}
	}
	for _, x := range multiples {
		add(x, big.NewInt(1))
	}
	for ; len(queue) > 0; queue = queue[1:] {
		w := queue[0]
		k := Wrap(open[w], r.width)
		if delete(open, w); k.Sign() == 0 || r.ruleOf(w) == nil {
			continue
		}
		rule, parts := w.rule, w.rule.parts
		if rule.head != w {
			add(Multiple{big.NewInt(1), rule.head}, k)
			k, parts = k.Neg(k), parts[1:]
		}
		for _, part := range parts {
			add(part, k)
		}
		if weights[rule] == nil {
			weights[rule], order = new(big.Int), append(order, rule)
		}
		if weights[rule].Add(weights[rule], k); len(order) > maxRules {
			return nil, false
		}
	}
	for _, rule := range order {
		equations = append(equations, Scaled(rule.equations, weights[rule])...)
	}
	return equations, true
}

// Multiply takes bits that, less some equations, are about 2^shift·u·v modulo
// 2^width. It returns a short sum of equations that leaves that product's word, and
// whatever else those left.
func (r *Ring) Multiply(bits []z.Lit, width, shift int, u, v *Word, equations []Equation) []Equation {
	product := r.Product(u, v)
	r.Bits(product)
	sensed := senses{}
	for _, m := range slices.Concat(u.bits, v.bits) {
		sensed[m.Var()] = m
	}
	return r.seal(bits, width, slices.Concat(equations, Scaled(product.adders, Negated(Power(shift)))), sensed)
}
