robogen: 1
name: winches
library: true

datatypes:
  Rope:
    fields:
      length: {type: float64, unit: m, renamed_from: paid_out}

actions:
  PayOut: {goal: Rope, feedback: float64, result: duration}

components:
  Winch:
    period: 10Hz
    params:
      step: {type: float64, default: 0.25, min: 0, unit: m, tunable: true}
    provides: {pay_out: PayOut}
    outputs: {rope: Rope}
