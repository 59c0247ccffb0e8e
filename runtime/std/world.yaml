datatypes:
  BodyRequest:
    doc: What a Body tells the World. Only pass it on, since its fields may change.
    fields:
      name: string
      start: geometry_msgs/Pose2D
      start_anywhere: bool
      radius: {type: float64, unit: m}
      wheel_radius: {type: float64, unit: m}
      wheel_separation: {type: float64, unit: m}
      wheels: WheelSpeeds
      timeout: {type: duration, doc: How long the wheels keep these speeds.}
  BodyState:
    doc: The truth about a body.
    fields:
      name: string
      seed: {type: uint64, doc: For the library's sensors. It may change.}
      radius: {type: float64, unit: m}
      wheel_radius: {type: float64, unit: m}
      pose: geometry_msgs/Pose2D
      speed: {type: float64, unit: m/s}
      turn_rate: {type: float64, unit: rad/s}
      left: {type: float64, unit: m, doc: "How far the left wheel has rolled, less what it has rolled back."}
      right: {type: float64, unit: m}
      touching: {type: bool, doc: Whether it is up against a wall or a body.}
      bumps: {type: uint32, doc: How often it has begun to touch something.}
  Scene:
    doc: All bodies of a World at one moment.
    fields:
      frame_id: {type: string, doc: That of the map.}
      bodies: {type: "BodyState[]", doc: In the order in which they came.}
      largest_radius: {type: float64, unit: m, doc: For the library's sensors. It may change.}
      index: {type: "uint64[]", doc: For the library's sensors. It may change.}

components:
  MapServer:
    doc: MapServer reads a map in Nav2's format at its start.
    params:
      file: {type: string, required: true, doc: "The map's YAML file, from the folder in which the program runs."}
      frame: {type: string, default: map, doc: The frame of the map.}
    outputs:
      map: {type: nav_msgs/OccupancyGrid, latched: true}

  World:
    doc: World moves round bodies on a map, and stops them at its walls and at each other.
    policy: periodic
    period: 50Hz
    params:
      seed: {type: uint64, default: 1, doc: "Decides all noise, and where bodies start that may start anywhere."}
    inputs:
      map: &map {type: nav_msgs/OccupancyGrid, doc: "Cells of 50 and more are walls, and so is the map's edge."}
      requests: {type: BodyRequest, buffer: 16, doc: From every body.}
    outputs:
      scene: {type: Scene, doc: To every body.}

  Body:
    doc: Body is a round robot on two wheels in a World. It takes the place of the hardware beneath a DiffDrive.
    params:
      name: &name {type: string, doc: "Its name in the World, if that is not to be its path."}
      start: &start {type: geometry_msgs/Pose2D, doc: "Where it starts, in the map's frame."}
      start_anywhere: &start_anywhere {type: bool, doc: "Start at a free place that the World's seed decides, and not at start."}
      radius: &radius {type: float64, min: 0.01, max: 10, unit: m}
      wheel_radius: &wheel_radius {type: float64, min: 0.001, max: 10, unit: m}
      wheel_separation: &wheel_separation {type: float64, min: 0.001, max: 20, unit: m}
      command_timeout: &command_timeout {type: duration, default: 500ms, min: 1ms, doc: The wheels stop this long after their last command.}
      counts_per_turn: &counts_per_turn {type: float64, min: 1, max: 1e9, doc: Of a wheel.}
      counter_bits: &counter_bits {type: uint8, default: 32, min: 8, max: 64, doc: The counts wrap like unsigned numbers of this size.}
      slip: &slip {type: float64, default: 1e-4, min: 0, max: 1, unit: m²/m, doc: The variance that an encoder's reading gains with each metre.}
      encoder_period: &encoder_period {type: duration, default: 20ms, min: 1ms}
      base_frame: &base_frame {type: string, default: base_link, doc: The frame at the middle of the body.}
      laser_frame: &laser_frame {type: string, default: base_link, doc: A fixed frame of the model that says where the laser is.}
      beams: &beams {type: uint32, default: 360, min: 1, max: 100000}
      field_of_view: &field_of_view {type: float64, default: 6.283185307179586, min: 0, max: 6.2832, unit: rad}
      range_min: &range_min {type: float64, default: 0.05, min: 0, max: 1000, unit: m}
      range_max: &range_max {type: float64, default: 10, min: 0.01, max: 1000, unit: m}
      range_noise: &range_noise {type: float64, default: 0.01, min: 0, max: 10, unit: m, doc: The standard deviation of a range.}
      scan_period: &scan_period {type: duration, default: 100ms, min: 1ms}
      bumper_noise: &bumper_noise {type: float64, min: 0, max: 1, doc: The chance that a reading of the bumper is wrong.}
      bumper_period: &bumper_period {type: duration, default: 100ms, min: 1ms}
      truth_period: &truth_period {type: duration, default: 100ms, min: 1ms}
    inputs:
      wheels: &wheels {type: WheelSpeeds, optional: true}
      map: {type: nav_msgs/OccupancyGrid, doc: The World's map.}
      scene: {type: Scene, doc: From the World.}
    outputs:
      request: {type: BodyRequest, doc: To the World.}
      encoders: WheelCounts
      scan: sensor_msgs/LaserScan
      bumper: &bumper {type: bool, doc: Whether it has touched something since the last reading.}
      truth: &truth {type: nav_msgs/Odometry, doc: "Where it is in the map's frame, without noise."}
      mount: {type: string, doc: To a further BodyLaser on this body.}
    parts:
      motors:
        type: BodyMotors
        params:
          name: $name
          start: $start
          start_anywhere: $start_anywhere
          radius: $radius
          wheel_radius: $wheel_radius
          wheel_separation: $wheel_separation
          command_timeout: $command_timeout
      encoders:
        type: BodyEncoders
        params: {counts_per_turn: $counts_per_turn, counter_bits: $counter_bits, slip: $slip, encoder_period: $encoder_period}
      laser:
        type: BodyLaser
        params:
          base_frame: $base_frame
          laser_frame: $laser_frame
          beams: $beams
          field_of_view: $field_of_view
          range_min: $range_min
          range_max: $range_max
          range_noise: $range_noise
          scan_period: $scan_period
      bumper:
        type: BodyBumper
        params: {bumper_noise: $bumper_noise, bumper_period: $bumper_period}
      tracker:
        type: BodyTracker
        params: {base_frame: $base_frame, truth_period: $truth_period}
    connections:
      - wheels -> motors.wheels
      - motors.request -> request
      - motors.mount -> [encoders.mount, laser.mount, bumper.mount, tracker.mount, mount]
      - scene -> [encoders.scene, laser.scene, bumper.scene, tracker.scene]
      - map -> laser.map
      - encoders.encoders -> encoders
      - laser.scan -> scan
      - bumper.bumper -> bumper
      - tracker.truth -> truth

  BodyMotors:
    doc: BodyMotors puts a Body into the World, and passes on the speeds of its wheels. It is for Body alone, and may change.
    params:
      name: *name
      start: *start
      start_anywhere: *start_anywhere
      radius: *radius
      wheel_radius: *wheel_radius
      wheel_separation: *wheel_separation
      command_timeout: *command_timeout
    inputs:
      wheels: *wheels
    outputs:
      request: {type: BodyRequest, latched: true}
      mount: {type: string, latched: true, doc: Tells a sensor which body it is on.}

  BodyEncoders:
    doc: BodyEncoders counts the turns of a Body's wheels. It is for Body alone, and may change.
    <<: &sensor {on_demand: true, policy: triggered, trigger: scene}
    params: {counts_per_turn: *counts_per_turn, counter_bits: *counter_bits, slip: *slip, encoder_period: *encoder_period}
    inputs: &mounted
      mount: {type: string, doc: From its body.}
      scene: {type: Scene, buffer: 8, doc: From the World.}
    outputs: {encoders: WheelCounts}

  BodyLaser:
    doc: BodyLaser measures the distances from a Body to the walls and to other bodies.
    <<: *sensor
    frames: true
    params:
      base_frame: *base_frame
      laser_frame: *laser_frame
      beams: *beams
      field_of_view: *field_of_view
      range_min: *range_min
      range_max: *range_max
      range_noise: *range_noise
      scan_period: *scan_period
    inputs:
      <<: *mounted
      map: *map
    outputs: {scan: sensor_msgs/LaserScan}

  BodyBumper:
    doc: BodyBumper feels all round a Body. It is for Body alone, and may change.
    <<: *sensor
    params: {bumper_noise: *bumper_noise, bumper_period: *bumper_period}
    inputs: *mounted
    outputs: {bumper: *bumper}

  BodyTracker:
    doc: BodyTracker tells where a Body truly is. It is for Body alone, and may change.
    <<: *sensor
    params: {base_frame: *base_frame, truth_period: *truth_period}
    inputs: *mounted
    outputs: {truth: *truth}
