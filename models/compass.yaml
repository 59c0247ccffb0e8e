# A simulated device that runs only while something reads it, with a tunable parameter and a service.
robogen: 1
name: compass
output: ../generated/compass

datatypes:
  Degrees: {alias: float64}

services:
  Calibrate:
    doc: Takes the heading that the device really has, and returns the correction that it will apply.
    request: Degrees
    response: Degrees

components:
  Compass:
    doc: Compass reads 7 degrees too high until it is calibrated. The ship that it is on heads east.
    on_demand: true
    period: 10Hz
    params:
      north: {type: Degrees, min: -180, max: 180, tunable: true, doc: How far true north lies from magnetic north.}
    provides: {calibrate: Calibrate}
    outputs: {heading: Degrees}

  Navigator:
    doc: Navigator calibrates the compass after its third reading, and finishes after some more.
    params:
      readings: {type: uint64, default: 6, min: 4}
    inputs: {heading: Degrees}
    requires: {calibrate: Calibrate}

  Ship:
    parts:
      compass: Compass
      spare: {type: Compass, doc: "Nothing reads it, so it never starts."}
      navigator: Navigator
    connections:
      - compass.heading -> navigator.heading
      - {from: navigator.calibrate, to: compass.calibrate, timeout: 200ms}
