# The model that the scripts' command "project" starts from.
name: bot
root: Top
datatypes:
  Mode:
    enum: [idle, drive]
  Scan:
    constants:
      max_beams: {type: int32, value: 360}
    fields:
      ranges: float32[]
      reach: {type: float64, default: 10}
  Command:
    fields:
      speed: float64
components:
  Laser:
    period: 10ms
    outputs:
      scan: Scan
  Guard:
    doc: Stops in time.
    params:
      limit: {type: float64, default: 1, min: 0, max: 2}
    inputs:
      scan: {type: Scan, optional: true}
      wanted: {type: Command, optional: true}
    outputs:
      safe: Command
  Top:
    parts:
      laser: Laser
      guard: Guard
    connections:
      - laser.scan -> guard.scan
