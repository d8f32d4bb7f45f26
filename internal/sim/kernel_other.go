package sim

func (p program) run(slots []Block) { runPortable(p, slots) }
