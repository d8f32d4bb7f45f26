package solver

// The decision order of the stable mode: a conflict adds to the activity of its
// variables, by an amount that grows geometrically, and the most active
// unassigned variable is decided next.

const maxActivity = 1e150

type activityHeap struct {
	score     []float64
	place     []int32 // by variable: its index in order, or -1
	order     []variable
	increment float64
}

// add ranks later variables higher at first, as the focused mode does.
func (h *activityHeap) add(v variable) {
	h.score = append(h.score, 1-1/float64(v+1))
	h.place = append(h.place, -1)
}

func (h *activityHeap) offer(v variable) {
	if h.place[v] < 0 {
		h.order = append(h.order, v)
		h.rise(v, int32(len(h.order)-1))
	}
}

func (h *activityHeap) rise(v variable, i int32) {
	score := h.score[v]
	for i > 0 {
		parent := h.order[(i-1)/2]
		if h.score[parent] >= score {
			break
		}
		h.order[i], h.place[parent] = parent, i
		i = (i - 1) / 2
	}
	h.order[i], h.place[v] = v, i
}

// pop removes the most active variable.
func (h *activityHeap) pop() {
	last := len(h.order) - 1
	v := h.order[last]
	h.place[h.order[0]] = -1
	h.order = h.order[:last]
	if last > 0 {
		h.sink(v, 0)
	}
}

func (h *activityHeap) sink(v variable, i int) {
	order, score := h.order, h.score
	for child := 2*i + 1; child < len(order); child = 2*i + 1 {
		if child+1 < len(order) && score[order[child+1]] > score[order[child]] {
			child++
		}
		if score[order[child]] <= score[v] {
			break
		}
		order[i], h.place[order[child]] = order[child], int32(i)
		i = child
	}
	order[i], h.place[v] = v, int32(i)
}

// update gives v a score and puts it in the heap.
func (h *activityHeap) update(v variable, score float64) {
	h.score[v] = score
	h.offer(v)
	h.rise(v, h.place[v])
	h.sink(v, int(h.place[v]))
}

// reset empties the heap and sizes it for n variables.
func (h *activityHeap) reset(n int) {
	h.score, h.place, h.order = zeroed(h.score, n), zeroed(h.place, n), h.order[:0]
	for v := range h.place {
		h.place[v] = -1
	}
}

func (h *activityHeap) bump(v variable) {
	h.score[v] += h.increment
	if i := h.place[v]; i >= 0 {
		h.rise(v, i)
	}
}

func (h *activityHeap) decay(factor float64) {
	if h.increment /= factor; h.increment > maxActivity {
		for v := range h.score {
			h.score[v] /= maxActivity
		}
		h.increment /= maxActivity
	}
}
