package rewrite

// productTable names products, by open addressing. A product of three words has millions,
// and a map takes a quarter of the time of rewriting to find them.
type productTable struct {
	slots []productSlot // a power of two of them
	count int
}

type productSlot struct {
	product
	name monomial // 0 if the slot is free
}

// intern returns the name of p, which is fresh if it had none.
func (t *productTable) intern(p product, fresh monomial) monomial {
	if 2*t.count >= len(t.slots) {
		old := t.slots
		t.slots = make([]productSlot, max(2*len(old), 1<<10))
		for _, s := range old {
			if s.name != 0 {
				*t.find(s.product) = s
			}
		}
	}
	s := t.find(p)
	if s.name == 0 {
		*s = productSlot{p, fresh}
		t.count++
	}
	return s.name
}

// find keeps the products of neighbouring nodes with one monomial in neighbouring slots.
func (t *productTable) find(p product) *productSlot {
	const golden = 0x9e3779b97f4a7c15
	block := (uint64(p.rest)<<32 | uint64(p.latest>>2)) * golden >> 32
	for i := int(block<<2) | int(p.latest&3); ; i++ {
		if s := &t.slots[i&(len(t.slots)-1)]; s.name == 0 || s.product == p {
			return s
		}
	}
}
