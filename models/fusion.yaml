# GPS, a gyroscope and wheel speed, each at its own rate and latency, feed a Kalman filter.
robogen: 1
name: fusion
output: ../generated/fusion

components:
  GPS:
    period: 5Hz
    params:
      latency: {type: duration, default: 230ms}
      noise: {type: float64, default: 2, min: 0.01, unit: m}
    outputs: {fix: sensor_msgs/NavSatFix}

  IMU:
    period: 100Hz
    params:
      latency: {type: duration, default: 2ms}
    outputs: {imu: sensor_msgs/Imu}

  Wheels:
    period: 50Hz
    params:
      latency: {type: duration, default: 25ms}
    outputs: {speed: geometry_msgs/Twist}

  DeadReckoner:
    doc: DeadReckoner adds up speeds and rates of turn. The result is smooth, and drifts.
    policy: synchronized
    match: nearest
    tolerance: 6ms
    inputs: {imu: sensor_msgs/Imu, speed: geometry_msgs/Twist}
    outputs: {travelled: geometry_msgs/Point}

  Filter:
    doc: Filter corrects dead reckoning with each fix, at the moment at which that fix was measured.
    policy: triggered
    trigger: fix
    inputs:
      fix: sensor_msgs/NavSatFix
      travelled: {type: geometry_msgs/Point, history: 64}
    outputs: {estimate: geometry_msgs/Point}

  Judge:
    doc: Judge holds the fixes and the estimates against the truth, and prints their errors at the end.
    params:
      fixes: {type: uint64, default: 100, min: 1, doc: How many to wait for.}
    inputs: {fix: sensor_msgs/NavSatFix, estimate: geometry_msgs/Point}
    outputs:
      gain: {type: float64, doc: "The error of GPS so far, divided by that of the estimate."}

  Car:
    parts: {gps: GPS, imu: IMU, wheels: Wheels, reckoner: DeadReckoner, filter: Filter, judge: Judge}
    connections:
      - imu.imu -> reckoner.imu
      - wheels.speed -> reckoner.speed
      - gps.fix -> filter.fix
      - reckoner.travelled -> filter.travelled
      - gps.fix -> judge.fix
      - filter.estimate -> judge.estimate
