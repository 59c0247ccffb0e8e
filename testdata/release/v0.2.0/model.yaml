robogen: 1
name: crane
transport: nats
bridges: [ros2]

imports:
  - use: winches
  - use: robogen/std
  - urdf: crane.urdf

frames:
  hook: {parent: jib, xyz: [2, 0, 0]}

components:
  Slew:
    period: 20Hz
    outputs: {joints: sensor_msgs/JointState, load: geometry_msgs/PointStamped}

  Spotter:
    frames: {from: tf, keep: 2s}
    inputs:
      tf: tf2_msgs/TFMessage
      load: {type: geometry_msgs/PointStamped, await_frame: ground, max_rate: 5Hz}
    outputs: {position: geometry_msgs/Point}

  Operator:
    inputs:
      rope: {type: winches/Rope, each: [main, whip]}
      wind: {type: float64, deadline: 1500ms}
    requires:
      pay_out: {type: winches/PayOut, each: [main, whip]}
    machine:
      publish: mode
      always_handles: [wind.missed]
      states:
        working:
          on: {wind.missed: parked}
          states:
            lowering:
              entry: lower
              on: {pay_out_main.succeeded: waiting, pay_out_main.failed: parked}
            waiting:
              after: {300ms: lowering}
        parked:
          entry: park
          on: {wind.missed: {}}

  Crane:
    inputs: {wind: float64}
    parts:
      operator: Operator
      winch:
        type: winches/Winch
        each: {main: {}, whip: {step: 0.1}}
      slew: Slew
      joints: std/Joints
      spotter: Spotter
    connections:
      - wind -> operator.wind
      - operator.pay_out -> winch.pay_out
      - winch.rope -> operator.rope
      - slew.joints -> joints.states
      - slew.load -> spotter.load
      - joints.tf -> spotter.tf
