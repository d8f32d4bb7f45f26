package draw

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/mulsat/mulsat/cnf"
)

// Lengths are in pixels. Marks are defined on a square of side unit and scaled.
const (
	unit        = 24.0
	leastSquare = 5.0
	gridWidth   = 1000.0 // what the squares shrink to fit
	leastWidth  = 780.0  // what the caption and the key need
	leftMargin  = 60.0
	rightMargin = 20.0
	headerSpace = 104.0
	titleSpace  = 34.0 // above a grid
	axisSpace   = 44.0 // below one
	labelSpace  = 24.0 // between two labels on an axis
	// A partial product sits in the upper right corner of its square.
	productOffset = 8.0
	// Below this size of a square, wires would only blacken the picture.
	leastWiredSquare = 10.0
)

// Light, middle and dark fills tell the phases apart in grey too.
const definitions = `<style>
text{font:13px Liberation Sans,Arial,Helvetica,sans-serif;fill:#111}
.title{font-size:15px;font-weight:bold} .tick{font-size:11px} .middle{text-anchor:middle} .end{text-anchor:end}
.strip{fill:#fdf3d0} .wire{stroke:#c4c4c4;stroke-width:1;fill:none} .crossing{stroke:#c22f00;stroke-width:2.5;fill:none}
.outside{fill:#fff;stroke:#999} .unread{fill:#9fd0f0;stroke:#0b3d66} .read{fill:#0b3d66;stroke:#0b3d66}
</style>
<defs>
<rect id="adder" x="-6" y="-6" width="12" height="12" rx="1.5"/>
<circle id="tableau" r="2.6"/>
<path id="logic" d="M0-5 5 4H-5Z"/>
<path id="cut" d="M0-5.5 5.5 0 0 5.5-5.5 0Z" fill="#ff7a33" stroke="#000" stroke-width="1.2"/>
</defs>
`

func (ph phase) String() string { return [...]string{"outside", "unread", "read"}[ph] }

// canvas places the squares of a picture on the page.
type canvas struct {
	*bufio.Writer
	*picture
	size float64
	top  [cnf.Right + 1]float64
}

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(c, format+"\n", args...) }

// x puts the lowest column on the right, as in long multiplication.
func (c *canvas) x(column int) float64 {
	return leftMargin + (float64(c.columns-column)-0.5)*c.size
}

func (c *canvas) y(at place) float64 { return c.top[at.side] + (float64(at.row)+0.5)*c.size }

func (c *canvas) height(side cnf.Side) float64 { return float64(max(2, len(c.rows[side]))) * c.size }

func (c *canvas) text(x, y float64, class, format string, args ...any) {
	c.printf(`<text x="%.1f" y="%.1f" class="%s">%s</text>`, x, y, class, fmt.Sprintf(format, args...))
}

func (c *canvas) use(mark, class string, x, y, scale float64) {
	c.printf(`<use xlink:href="#%s" class="%s" transform="translate(%.1f %.1f) scale(%.2f)"/>`, mark, class, x, y, scale)
}

func (p *picture) write(w io.Writer) error {
	c := &canvas{Writer: bufio.NewWriter(w), picture: p, size: min(unit, max(leastSquare, gridWidth/float64(p.columns)))}
	c.top[cnf.Left] = headerSpace + titleSpace
	c.top[cnf.Right] = c.top[cnf.Left] + c.height(cnf.Left) + axisSpace + titleSpace
	c.printf(`<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f">`,
		max(leastWidth, leftMargin+float64(p.columns)*c.size+rightMargin), c.top[cnf.Right]+c.height(cnf.Right)+axisSpace+8)
	c.printf(`%s<rect width="100%%" height="100%%" fill="#fff"/>`, definitions)
	c.header()
	c.axes(cnf.Left, "Left circuit")
	c.axes(cnf.Right, "Right circuit")
	c.drawWires(false)
	c.drawWires(true)
	c.drawSquares()
	c.printf("</svg>")
	return c.Flush()
}

func (c *canvas) header() {
	c.text(16, 26, "title", "Output bit %d: its strip of columns %d to %[1]d, and a cut of %[3]d wires halfway through the sweep", c.bit, c.bit-c.width+1, c.cutSize)
	for i, entry := range []struct {
		mark  string
		phase phase
		label string
	}{
		{"adder", outside, "adder"}, {"tableau", outside, "partial product"}, {"logic", outside, "other gates"}, {"", outside, "the strip's columns"},
		{"adder", read, "read before the cut"}, {"adder", unread, "read after the cut"}, {"cut", outside, "wire in the cut"},
	} {
		x, y := 26+180*float64(i%4), 56+26*float64(i/4)
		c.text(x+16, y+4.5, "key", "%s", entry.label)
		switch entry.mark {
		case "":
			c.printf(`<rect class="strip" x="%g" y="%g" width="20" height="20"/>`, x-10, y-10)
		default:
			c.use(entry.mark, entry.phase.String(), x, y, 1)
		}
	}
}

func (c *canvas) axes(side cnf.Side, title string) {
	top, height, width := c.top[side], c.height(side), float64(c.columns)*c.size
	c.text(leftMargin, top-10, "title", "%s", title)
	c.printf(`<rect class="strip" x="%.1f" y="%.1f" width="%.1f" height="%.1f"/>`, c.x(c.bit)-c.size/2, top, float64(c.width)*c.size, height)
	c.printf(`<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="none" stroke="#777"/>`, leftMargin, top, width, height)
	step := 1
	for float64(step)*c.size < labelSpace {
		step *= 2
	}
	for column := 0; column < c.columns; column += step {
		c.text(c.x(column), top+height+15, "tick middle", "%d", column)
	}
	for row := 0; row < len(c.rows[side]); row += step {
		c.text(leftMargin-6, c.y(place{side: side, row: row})+4, "tick end", "%d", c.rows[side][row])
	}
	c.text(leftMargin+width/2, top+height+33, "middle", "column")
	c.printf(`<text class="middle" transform="translate(22 %.1f) rotate(-90)">row</text>`, top+height/2)
}

func (c *canvas) drawWires(crossing bool) {
	class := "crossing"
	if !crossing {
		if class = "wire"; c.size < leastWiredSquare {
			return
		}
	}
	for _, wire := range slices.SortedFunc(maps.Keys(c.wires), func(a, b [2]place) int {
		return cmp.Or(comparePlaces(a[0], b[0]), comparePlaces(a[1], b[1]))
	}) {
		if c.wires[wire] == crossing {
			c.printf(`<path class="%s" d="M%s %s"/>`, class, c.end(wire[0]), c.end(wire[1]))
		}
	}
}

// end returns the point at which wires meet a square.
func (c *canvas) end(at place) string {
	shift := 0.0
	if s := c.squares[at]; !s.adder && !s.logic {
		shift = productOffset * c.size / unit
	}
	return fmt.Sprintf("%.1f %.1f", c.x(at.column)+shift, c.y(at)-shift)
}

func (c *canvas) drawSquares() {
	places, scale := slices.SortedFunc(maps.Keys(c.squares), comparePlaces), c.size/unit
	for _, at := range places {
		s, x, y := c.squares[at], c.x(at.column), c.y(at)
		if s.adder {
			c.use("adder", s.phase.String(), x, y, scale)
		} else if s.logic {
			c.use("logic", s.phase.String(), x, y, scale)
		}
		if s.tableau {
			c.use("tableau", s.product.String(), x+productOffset*scale, y-productOffset*scale, scale)
		}
	}
	// A wire of the cut is marked where it leaves its square.
	offsets := map[cnf.Role][2]float64{cnf.Tableau: {productOffset, -productOffset}, cnf.Sum: {0, 11}, cnf.Carry: {-11, 0}, cnf.Logic: {8, 8}}
	for _, at := range places {
		for _, role := range c.squares[at].cut {
			c.use("cut", "cut", c.x(at.column)+offsets[role][0]*scale, c.y(at)+offsets[role][1]*scale, max(scale, 0.6))
		}
	}
}
