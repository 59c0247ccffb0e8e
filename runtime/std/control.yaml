datatypes:
  WheelSpeeds:
    doc: How fast two wheels turn. Positive speeds drive the robot forwards.
    fields:
      left: {type: float64, unit: rad/s}
      right: {type: float64, unit: rad/s}

  WheelCounts:
    doc: |-
      The raw counters of two wheels' encoders, signed or not, which rise as the robot drives forwards.
      The sample's stamp is the time of measurement.
    fields: {left: int64, right: int64}

  Parity:
    doc: The parity bit of a serial line.
    enum: [none, odd, even]

components:
  DiffDrive:
    doc: |-
      DiffDrive turns commands into the speeds of two wheels, and their encoders into odometry. The wheels stop when
      either input falls silent, for a command that is not finite, and when the program ends.
    params:
      wheel_radius: {type: float64, min: 0.001, max: 10, unit: m}
      wheel_separation: {type: float64, min: 0.001, max: 100, unit: m, doc: The distance between the wheels' tracks.}
      counts_per_turn: {type: float64, min: 1, max: 1e12, doc: "For one turn of the wheel, with its gears."}
      counter_bits: {type: uint8, default: 32, min: 8, max: 64, doc: The width at which the counters wrap.}
      max_wheel_speed:
        type: float64
        default: .inf
        min: 0.001
        unit: rad/s
        doc: |-
          Beyond it both wheels slow down, so the robot keeps its curve. A counter that jumps much further than
          this allows counts as reset. Unless it is set, that goes by the fastest command so far, and at least 1 m/s.
      slip: {type: float64, default: 1e-4, min: 0, max: 1, unit: m²/m, doc: The variance that a wheel's travel gains with each metre.}
      odom_frame: {type: string, default: odom, doc: The frame in which the robot starts at the origin.}
      base_frame: {type: string, default: base_link, doc: "The frame midway between the wheels, with x forwards."}
    inputs:
      command: {type: geometry_msgs/Twist, deadline: 500ms, doc: Only linear.x and angular.z count.}
      encoders: {type: WheelCounts, deadline: 500ms, doc: A counter must move by less than half its range between samples.}
    outputs:
      wheels: WheelSpeeds
      odometry: {type: nav_msgs/Odometry, doc: One for each sample of the encoders.}
      tf: {type: tf2_msgs/TFMessage, doc: The same pose as a transform.}

  PID:
    doc: |-
      PID is a controller that acts on each measurement, and takes the time between them from their stamps. While either
      input is silent or not finite, and when the program ends, the effort is 0 and the integral is forgotten.
    params:
      kp: {type: float64, required: true, tunable: true, doc: The effort for each unit of error.}
      ki: {type: float64, unit: 1/s, tunable: true, doc: The integral grows only as far as the effort's limits allow.}
      kd: {type: float64, unit: s, tunable: true, doc: "It acts on the measurement, so a new setpoint gives no kick."}
      derivative_filter: {type: duration, min: 0s, tunable: true, doc: The time constant of a low-pass filter on the derivative.}
      min_effort: {type: float64, default: -1, tunable: true}
      max_effort: {type: float64, default: 1, tunable: true}
    inputs:
      setpoint: {type: float64, deadline: 500ms}
      measured: {type: float64, deadline: 500ms}
    outputs:
      effort: float64

  Limiter:
    doc: |-
      Limiter follows the wanted motion in the plane, within limits on speed and acceleration. A motion that is too fast
      is slowed as a whole, so it keeps its curve. A command that is not finite counts as a stop. After silence it
      brakes to rest, and falls silent too. When the program ends it commands a stop at once.
    policy: periodic
    period: 50Hz
    params:
      max_speed: {type: float64, default: 0.5, min: 0, max: 10, unit: m/s, tunable: true}
      max_reverse_speed: {type: float64, default: 0.25, min: 0, max: 10, unit: m/s, tunable: true}
      max_turn_rate: {type: float64, default: 1.5, min: 0, max: 20, unit: rad/s, tunable: true}
      max_acceleration: {type: float64, default: 0.5, min: 0.001, max: 20, unit: m/s², tunable: true}
      max_deceleration: {type: float64, default: 1, min: 0.001, max: 20, unit: m/s², tunable: true}
      max_turn_acceleration: {type: float64, default: 3, min: 0.001, max: 100, unit: rad/s², tunable: true}
    inputs:
      wanted: {type: geometry_msgs/Twist, deadline: 500ms, buffer: 16, doc: "Only linear.x, linear.y and angular.z count."}
    outputs:
      command: geometry_msgs/Twist

  Mux:
    doc: |-
      Mux passes on the commands of the first source that has not timed out. It commands a stop when that one does, for a
      command that is not finite, and when the program ends. While it is locked or no source speaks, it repeats the stop.
    policy: fifo
    period: 20Hz
    params:
      timeouts:
        type: duration[4]
        default: [500ms, 500ms, 500ms, 500ms]
        doc: How long each source stays in control after a command.
      lock_timeout:
        type: duration
        min: 0s
        doc: Unless it is 0, the lock must say false this often, as a remote emergency stop does. Its silence locks, also at the start.
    inputs:
      source: {type: geometry_msgs/Twist, each: 4, optional: true, doc: "The lower its number, the higher its priority."}
      lock: {type: bool, optional: true, doc: It holds until it says false.}
    outputs:
      command: geometry_msgs/Twist
      selected: {type: int8, latched: true, doc: "The number of the source in control, or -1."}

  CollisionGuard:
    doc: |-
      CollisionGuard slows a round robot along its curve, so that it can stop before what a laser sees. It commands a stop when
      either input falls silent, for a scan that is of no use, for a command that is not finite, and when the
      program ends.
    frames: {from: tf}
    params:
      radius: {type: float64, min: 0.001, max: 5, unit: m, tunable: true, doc: That of a circle about base_frame which holds the robot.}
      margin: {type: float64, default: 0.05, min: 0, max: 2, unit: m, tunable: true, doc: The gap to leave.}
      deceleration: {type: float64, default: 0.5, min: 0.001, max: 20, unit: m/s², tunable: true, doc: How hard the robot is sure to brake.}
      reaction: {type: duration, default: 200ms, min: 0s, max: 5s, tunable: true, doc: "From a command until the robot brakes, plus the time between scans. A scan's age is added."}
      max_scan_age: {type: duration, default: 1s, min: 1ms, max: 10s, tunable: true, doc: A scan that is older when it comes is of no use.}
      blind_speed: {type: float64, default: 0.1, min: 0, max: 10, unit: m/s, tunable: true, doc: The limit in a direction in which no beam looks.}
      base_frame: {type: string, default: base_link, doc: The frame of the commands.}
    inputs:
      wanted: {type: geometry_msgs/Twist, deadline: 500ms}
      scan: {type: sensor_msgs/LaserScan, deadline: 500ms, await_frame: $base_frame, doc: "From one laser, in any frame that is known at its header's stamp."}
      tf: {type: tf2_msgs/TFMessage, optional: true, doc: For a laser that moves on the robot.}
    outputs:
      command: geometry_msgs/Twist
      blocked: {type: bool, latched: true, doc: Whether it turns a wanted motion into a stop.}

  Joints:
    doc: |-
      Joints turns the positions of the joints in the program's URDF into transforms, also of the joints that mimic them.
      A message may hold any of the joints. A warning names each that it cannot use.
    frames: true
    inputs:
      states: {type: sensor_msgs/JointState, doc: "The transforms get its header's stamp, or the sample's where that is 0."}
    outputs:
      tf: tf2_msgs/TFMessage

  Serial:
    doc: |-
      Serial is a serial port, which is opened again whenever it fails or is missing. Bytes that it cannot send in time are
      dropped with a warning, and never reach a later connection.
    hardware: true
    params:
      device: {type: string, required: true, doc: "Such as /dev/ttyUSB0 or COM3. A name in /dev/serial/by-id survives replugging."}
      baud: {type: int32, default: 115200, min: 50, max: 20_000_000, unit: bit/s}
      data_bits: {type: uint8, default: 8, min: 5, max: 8}
      parity: Parity
      stop_bits: {type: uint8, default: 1, min: 1, max: 2}
      send_buffer: {type: int32, default: 4096, min: 1, max: 16_777_216, unit: bytes, doc: "How much may wait for the port, before whole samples are dropped."}
      max_retry_delay: {type: duration, default: 2s, min: 10ms, max: 1h, doc: The wait between attempts to open the port doubles up to this.}
    inputs:
      send: {type: "byte[]", optional: true, doc: Wait for connected before the first.}
    outputs:
      received: {type: "byte[]", doc: "The bytes in order, cut wherever a read ended."}
      connected: {type: bool, latched: true}
