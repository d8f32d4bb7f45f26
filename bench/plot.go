package bench

import (
	"bytes"
	"context"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	pictureWidth  = 8 * vg.Inch
	pictureHeight = 4.6 * vg.Inch
	margin        = vg.Length(8)
	// leastTime stands for anything shorter, which a log axis could not show.
	leastTime = 1e-3
)

// style tells a line from the others by its marker and dashes, and by colour besides.
type style struct {
	line  draw.LineStyle
	glyph draw.GlyphStyle
}

// chooseStyles gives each solver one style for all plots of a report.
func chooseStyles(records []record) map[string]style {
	// Okabe and Ito's colours, which colour-blind readers can tell apart.
	colours := []color.RGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {0, 0, 0, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}}
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.SquareGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{}, draw.RingGlyph{}, draw.BoxGlyph{}, draw.TriangleGlyph{}, draw.PlusGlyph{}}
	dashes := [][]vg.Length{nil, {7, 3}, {1.5, 2.5}, {8, 2.5, 1.5, 2.5}, {3.5, 3.5}}
	styles := map[string]style{}
	for _, runs := range groupBy(records, proofMode) {
		for i, series := range groupBy(runs, bySolver) {
			colour := colours[i%len(colours)]
			styles[series[0].solver] = style{
				draw.LineStyle{Color: colour, Width: 1.4, Dashes: dashes[i%len(dashes)]},
				draw.GlyphStyle{Color: colour, Radius: 3.4, Shape: shapes[i%len(shapes)]},
			}
		}
	}
	return styles
}

// chart is lines over a logarithmic y axis.
type chart struct {
	xLabel, yLabel string
	logX           bool
	maxX           float64
	lines          []line
	// limit is the time limit, if the y axis is time and all runs had the same.
	limit float64
}

type line struct {
	label  string
	style  style
	points plotter.XYs
}

func commonLimit(runs []record) float64 {
	if slices.ContainsFunc(runs, func(r record) bool { return r.timeLimit != runs[0].timeLimit }) {
		return 0
	}
	return runs[0].timeLimit
}

// scalingPlot takes runs in order of width. A run without an answer gets no
// point; the legend names it.
func scalingPlot(runs []record, m measure, styles map[string]style) chart {
	c := chart{xLabel: "width (bits)", yLabel: m.axis, logX: true}
	if m.name == wallTime().name {
		c.limit = commonLimit(runs)
	}
	for _, series := range groupBy(runs, bySolver) {
		l := line{label: series[0].solver, style: styles[series[0].solver]}
		for _, r := range series {
			if !r.decided() {
				l.label += fmt.Sprintf(" (%s at %d)", failure(r), r.bits)
				break
			}
			if value := m.value(r); value != absent {
				l.points = append(l.points, plotter.XY{X: float64(r.bits), Y: max(value, leastTime)})
			}
		}
		c.lines = append(c.lines, l)
	}
	return c.unlessEmpty()
}

func failure(r record) string {
	if r.check == rejected {
		return "wrong"
	}
	return r.result
}

// cactusPlot shows how many files each solver answers within a time for each.
func cactusPlot(runs []record, styles map[string]style) chart {
	c := chart{xLabel: "files solved", yLabel: wallTime().axis, limit: commonLimit(runs), maxX: float64(len(groupBy(runs, byInstance)))}
	for _, series := range groupBy(runs, bySolver) {
		var times []float64
		for _, r := range filter(series, record.decided) {
			times = append(times, max(r.wall, leastTime))
		}
		slices.Sort(times)
		l := line{label: fmt.Sprintf("%s (%d of %d)", series[0].solver, len(times), len(series)), style: styles[series[0].solver]}
		for i, t := range times {
			l.points = append(l.points, plotter.XY{X: float64(i + 1), Y: t})
		}
		c.lines = append(c.lines, l)
	}
	return c.unlessEmpty()
}

func (c chart) unlessEmpty() chart {
	if !slices.ContainsFunc(c.lines, func(l line) bool { return l.points != nil }) {
		c.lines = nil
	}
	return c
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// save writes path.svg and path.png.
func (c chart) save(title, path string) error {
	p, legend, legendWidth := c.build(title)
	for _, format := range []string{"svg", "png"} {
		canvas, err := draw.NewFormattedCanvas(pictureWidth, pictureHeight, format)
		if err != nil {
			return err
		}
		whole := draw.New(canvas)
		whole.SetColor(color.White)
		whole.Fill(whole.Path())
		// The legend stands beside the plot, where it can hide no point.
		p.Draw(draw.Crop(whole, margin, -legendWidth-2*margin, margin, -margin))
		legend.Draw(draw.Crop(whole, pictureWidth-legendWidth-margin, 0, 0, -4*margin))
		var out bytes.Buffer
		if _, err := canvas.WriteTo(&out); err != nil {
			return err
		}
		data := out.Bytes()
		if format == "svg" {
			// Few readers have Liberation, but most have a font of the same widths.
			data = bytes.ReplaceAll(data, []byte("font-family:Liberation Sans;"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif;"))
		}
		if err := writeFile(context.Background(), path+"."+format, data); err != nil {
			return err
		}
	}
	return nil
}

func (c chart) build(title string) (p *plot.Plot, legend plot.Legend, legendWidth vg.Length) {
	p, legend = plot.New(), plot.NewLegend()
	p.Title.Text, p.Title.TextStyle.Font, p.Title.Padding = title, sans(12), margin
	p.X.Label.Text, p.Y.Label.Text = c.xLabel, c.yLabel
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Label.Padding, axis.Padding = sans(11), sans(10), 4, 0
	}
	legend.TextStyle.Font, legend.Top, legend.Left, legend.ThumbnailWidth, legend.Padding = sans(10), true, true, 34, 5
	entry := func(label string, thumbs ...plot.Thumbnailer) {
		legend.Add(label, thumbs...)
		legendWidth = min(max(legendWidth, legend.ThumbnailWidth+legend.TextStyle.Width("  "+label)), pictureWidth/2)
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{205}, color.Gray{205}
	p.Add(grid)
	for _, l := range c.lines {
		path, marks := &plotter.Line{XYs: l.points, LineStyle: l.style.line}, &plotter.Scatter{XYs: l.points, GlyphStyle: l.style.glyph}
		if entry(l.label, path, marks); l.points != nil {
			p.Add(path, marks)
		}
	}

	if c.logX {
		p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, widthTicks(p.X.Min, p.X.Max)
		p.X.Min, p.X.Max = p.X.Min/1.08, p.X.Max*1.08
	} else {
		p.X.Min, p.X.Max, p.X.Tick.Marker = 0, c.maxX+0.5, countTicks(int(c.maxX))
	}
	if c.limit > 0 {
		limit := &plotter.Line{
			XYs:       plotter.XYs{{X: p.X.Min, Y: c.limit}, {X: p.X.Max, Y: c.limit}},
			LineStyle: draw.LineStyle{Color: color.Gray{150}, Width: 2.5},
		}
		p.Add(limit)
		entry(fmt.Sprintf("time limit, %g s", c.limit), limit)
	}
	// The axis spans at least two labels.
	low := math.Floor(math.Log10(p.Y.Min))
	p.Y.Min, p.Y.Max = math.Pow(10, low)/1.2, 1.3*max(p.Y.Max, math.Pow(10, low+1))
	p.Y.Scale, p.Y.Tick.Marker = plot.LogScale{}, decadeTicks(int(low), p.Y.Max)
	return p, legend, legendWidth
}

// widthTicks labels the ends and, between them, round widths that leave room.
func widthTicks(low, high float64) (ticks plot.ConstantTicks) {
	label := func(x float64) { ticks = append(ticks, plot.Tick{Value: x, Label: fmt.Sprint(x)}) }
	label(low)
	room := math.Pow(high/low, 1.0/16)
	for _, step := range []float64{1, 1.5, 1.25, 1.75} {
		for x := step; x < high/room; x *= 2 {
			if x > low && x == math.Floor(x) && !slices.ContainsFunc(ticks, func(t plot.Tick) bool { return max(t.Value/x, x/t.Value) < room }) {
				label(x)
			}
		}
	}
	if high > low {
		label(high)
	}
	return ticks
}

func countTicks(n int) (ticks plot.ConstantTicks) {
	step := 1
	for i := 0; n/step > 12; i++ {
		step = step * []int{4, 5, 4}[i%3] / 2 // 1, 2, 5, 10, 20, ...
	}
	for x := 0; x <= n; x += step {
		ticks = append(ticks, plot.Tick{Value: float64(x), Label: strconv.Itoa(x)})
	}
	return ticks
}

func decadeTicks(low int, top float64) (ticks plot.ConstantTicks) {
	for e := low; math.Pow10(e) <= top; e++ {
		power := math.Pow10(e)
		label := strconv.FormatFloat(power, 'f', -1, 64)
		if unit := min(e/3, 3); unit > 0 {
			label = fmt.Sprintf("%g %c", math.Pow10(e-3*unit), " kMG"[unit])
		}
		ticks = append(ticks, plot.Tick{Value: power, Label: label})
		for k := 2.0; k < 10; k++ {
			ticks = append(ticks, plot.Tick{Value: k * power})
		}
	}
	return ticks
}
