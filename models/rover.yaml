# A simulated differential-drive robot that finds its way round obstacles to a goal.
robogen: 1
name: rover
output: ../generated/rover
root: Rover
transport: nats
bridges: [ros2]

datatypes:
  Pillar:
    doc: A round obstacle.
    fields:
      x: {type: float64, unit: m}
      y: {type: float64, unit: m}
      radius: {type: float64, unit: m}
  Room:
    doc: Four walls, with a corner at the origin, and what stands between them.
    fields:
      width: {type: float64, default: 8, unit: m}
      depth: {type: float64, default: 6, unit: m}
      pillars:
        type: Pillar[]
        default: [{x: 2.8, y: 2.1, radius: 0.5}, {x: 4.6, y: 4.2, radius: 0.6}, {x: 5.8, y: 2.2, radius: 0.4}]
  Surroundings:
    doc: Where the rover was when it scanned, and what it saw there, in the room's frame.
    fields:
      pose: geometry_msgs/Pose2D
      obstacles: geometry_msgs/Point[<=360]
  Stage:
    enum: [driving, arrived, waiting]
  Progress:
    fields:
      stage: Stage
      remaining: {type: float64, unit: m, doc: The straight line to the waypoint.}
      pose: geometry_msgs/Pose2D
  Waypoint:
    fields:
      position: geometry_msgs/Point
      index: {type: int32, doc: Its place in the route.}
      route: {type: time, doc: "The stamp of that route, or zero for a goal that counts on any."}

actions:
  GoTo:
    doc: GoTo drives to a waypoint. Its feedback is the distance left, and its result says whether the route goes on.
    goal: Waypoint
    feedback: float64
    result: bool

components:
  Chassis:
    doc: Chassis moves as it is told, unless something is in the way.
    policy: periodic
    period: 100Hz
    params:
      room: Room
      start: {type: geometry_msgs/Pose2D, default: {x: 1, y: 1}}
    inputs:
      command: {type: geometry_msgs/Twist, max_age: 500ms, deadline: 500ms}
    outputs:
      truth: geometry_msgs/Pose2D
      bump: {type: geometry_msgs/Pose2D, doc: Where it hit something.}

  Laser:
    doc: Laser reports what it saw a moment ago.
    policy: periodic
    period: 10Hz
    params:
      room: Room
      latency: {type: duration, default: 60ms, min: 0s, max: 400ms}
      noise: {type: float64, default: 0.01, min: 0, max: 1, unit: m, tunable: true}
    inputs:
      truth: {type: geometry_msgs/Pose2D, history: 64}
    outputs:
      scan: sensor_msgs/LaserScan

  Odometer:
    doc: Odometer reports where the wheels had taken the rover a moment ago.
    policy: periodic
    period: 50Hz
    params:
      latency: {type: duration, default: 20ms, min: 0s, max: 400ms}
      measure_speed: {type: bool, doc: "Fill in the twist, which Nav2 reads and the rover does not."}
    inputs:
      truth: {type: geometry_msgs/Pose2D, history: 64}
    outputs:
      odometry: nav_msgs/Odometry
      tf: {type: tf2_msgs/TFMessage, doc: "The same pose as a transform, for ROS."}

  Sensors:
    params: {room: Room}
    inputs: {truth: geometry_msgs/Pose2D}
    outputs: {scan: sensor_msgs/LaserScan, odometry: nav_msgs/Odometry}
    parts:
      laser: {type: Laser, params: {room: $room}}
      odometer: Odometer
    connections:
      - truth -> laser.truth
      - truth -> odometer.truth
      - laser.scan -> scan
      - odometer.odometry -> odometry

  Simulation:
    doc: Simulation stands in for the robot and its room.
    thread: simulation
    params: {room: Room}
    inputs: {command: geometry_msgs/Twist}
    outputs: {scan: sensor_msgs/LaserScan, odometry: nav_msgs/Odometry, bump: geometry_msgs/Pose2D}
    parts:
      chassis: {type: Chassis, params: {room: $room}}
      sensors: {type: Sensors, params: {room: $room}}
    connections:
      - command -> chassis.command
      - chassis.truth -> sensors.truth
      - chassis.bump -> bump
      - sensors.scan -> scan
      - sensors.odometry -> odometry

  Mission:
    doc: Mission sends the rover to one waypoint after another.
    params:
      waypoints: {type: "geometry_msgs/Point[]", default: [{x: 7, y: 5}]}
      paused: {type: bool, tunable: true, doc: Stand still until this is false again.}
    outputs:
      route: {type: nav_msgs/Path, latched: true, doc: It is empty during a pause.}
    requires: {go_to: GoTo}
    machine:
      publish: mode
      events: [pause, resume]
      always_handles: [pause]
      states:
        underway:
          resume: true
          on: {pause: paused}
          states:
            driving:
              entry: send_goal
              on:
                go_to.succeeded: [{if: route_goes_on, to: driving}, arrived]
                go_to.failed: recovering
            recovering:
              after: {500ms: driving}
        paused:
          on: {resume: underway, pause: {}}
        arrived:
          on: {pause: {}}

  Fusion:
    doc: Fusion places each scan at the pose that was measured at the same time.
    policy: synchronized
    match: nearest
    tolerance: 15ms
    inputs:
      scan: sensor_msgs/LaserScan
      odometry: nav_msgs/Odometry
    outputs:
      surroundings: Surroundings

  Controller:
    doc: Controller steers along the free heading that is closest to the waypoint's.
    policy: periodic
    period: 20Hz
    params:
      speed: {type: float64, default: 0.9, min: 0, max: 1.5, unit: m/s, tunable: true}
      patrol: {type: bool, doc: Start again after the last waypoint.}
    inputs:
      route: nav_msgs/Path
      surroundings: Surroundings
      odometry: nav_msgs/Odometry
    outputs:
      wanted: geometry_msgs/Twist
      progress: Progress
    provides: {go_to: GoTo}

  Guard:
    doc: Guard slows the rover down so that it can always stop short of what lies ahead.
    policy: triggered
    trigger: scan
    params:
      margin: {type: float64, default: 0.35, min: 0, max: 2, unit: m, tunable: true}
    inputs:
      scan: sensor_msgs/LaserScan
      wanted: geometry_msgs/Twist
    outputs:
      safe: geometry_msgs/Twist

  Autonomy:
    inputs: {route: nav_msgs/Path, scan: sensor_msgs/LaserScan, odometry: nav_msgs/Odometry}
    outputs: {command: geometry_msgs/Twist, progress: Progress}
    provides: {go_to: GoTo}
    parts: {fusion: Fusion, controller: Controller, guard: Guard}
    connections:
      - go_to -> controller.go_to
      - scan -> fusion.scan
      - odometry -> fusion.odometry
      - route -> controller.route
      - odometry -> controller.odometry
      - fusion.surroundings -> controller.surroundings
      - scan -> guard.scan
      - controller.wanted -> guard.wanted
      - guard.safe -> command
      - controller.progress -> progress

  Reporter:
    doc: Reporter prints the rover's progress, and ends the run at the goal.
    inputs:
      progress: {type: Progress, min_period: 1s}
      bump: geometry_msgs/Pose2D

  Rover:
    parts: {mission: Mission, autonomy: Autonomy, sim: Simulation, reporter: Reporter}
    connections:
      - mission.route -> autonomy.route
      - mission.go_to -> autonomy.go_to
      - sim.scan -> autonomy.scan
      - sim.odometry -> autonomy.odometry
      - autonomy.command -> sim.command
      - autonomy.progress -> reporter.progress
      - sim.bump -> reporter.bump
