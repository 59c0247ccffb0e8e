package pid

import rt "github.com/robogen/robogen/runtime"

// controller is what lasts from one measurement to the next. The zero value has seen none.
type controller struct {
	begun    bool
	stamp    rt.Time
	measured float64
	// integral is in units of effort, so that a change of ki does not make the effort jump.
	integral float64
	slope    float64 // of the measurement, filtered
}

// update returns the effort for a measurement.
func (c *controller) update(p *Params, setpoint, measured float64, stamp rt.Time) float64 {
	seconds := c.follow(p, measured, stamp)
	miss := setpoint - measured
	direct := p.Kp*miss - p.Kd*c.slope

	// The integral may grow until the effort is at a limit. It is not pushed back by the other terms.
	lowest := min(c.integral, p.MinEffort-direct)
	highest := max(c.integral, p.MaxEffort-direct)
	c.integral = clamp(c.integral+p.Ki*miss*seconds, lowest, highest)
	c.integral = clamp(c.integral, min(p.MinEffort, 0), max(p.MaxEffort, 0))
	if p.Ki == 0 {
		c.integral = 0 // nothing would ever work it off
	}
	return clamp(direct+c.integral, p.MinEffort, p.MaxEffort)
}

// follow updates the slope, and returns the seconds since the last measurement, or 0 where they are unknown.
func (c *controller) follow(p *Params, measured float64, stamp rt.Time) (seconds float64) {
	switch {
	case !c.begun || stamp < c.stamp:
		c.slope = 0
	case stamp == c.stamp:
		return 0
	default:
		seconds = stamp.Sub(c.stamp).Seconds()
		weight := seconds / (seconds + p.DerivativeFilter.Seconds())
		c.slope += weight * ((measured-c.measured)/seconds - c.slope)
	}
	c.begun = true
	c.stamp = stamp
	c.measured = measured
	return seconds
}

func clamp(v, low, high float64) float64 { return min(max(v, low), high) }
