# Two simulated robots fetch goods from shelves and bring them to a dock. Run it from the repository's root.
robogen: 1
name: warehouse
output: ../generated/warehouse

imports:
  - use: robogen/std

frames:
  laser: {parent: base_link, xyz: [0.1, 0, 0.2]}

datatypes:
  Order:
    fields:
      number: int32
      shelf: geometry_msgs/Pose2D
      dock: geometry_msgs/Pose2D

actions:
  GoTo:
    doc: Drives to a pose on the map. The feedback is the distance to it.
    goal: geometry_msgs/Pose2D
    feedback: float64

components:
  Dispatcher:
    doc: Dispatcher keeps each robot busy, and ends the program with the last delivery.
    params:
      orders: {type: int32, min: 1}
      seed: {type: uint64, doc: Decides the shelf of each order.}
      shelves:
        type: geometry_msgs/Pose2D[]
        default:
          - {x: 1.6, y: 4, theta: 0}
          - {x: 3.65, y: 3, theta: 3.14}
          - {x: 4.35, y: 5, theta: 0}
          - {x: 6.4, y: 4, theta: 3.14}
      dock: {type: geometry_msgs/Pose2D, default: {x: 11, y: 4}}
    inputs:
      delivered: {type: Order, each: &robots [amber, blue]}
    outputs:
      order: {type: Order, each: *robots}

  Courier:
    doc: Courier carries out one order at a time. Where it cannot get through, it heads for home a while to make room.
    params:
      home: geometry_msgs/Pose2D
      handling: {type: duration, default: 2s, min: 1ms, doc: How long loading or unloading takes.}
      give_way: {type: duration, min: 1ms, doc: "Each robot needs its own, so that one of them comes back first."}
    inputs: {order: Order, bumper: bool}
    outputs: {delivered: Order}
    requires: {go_to: GoTo}
    machine:
      publish: mode
      states:
        idle:
          entry: go_home
          on: {order: fetching}
          after: {20s: idle}
        working:
          resume: true
          on: {go_to.failed: giving_way}
          states:
            fetching:
              entry: go_to_shelf
              on: {go_to.succeeded: loading}
            loading:
              after: {$handling: delivering}
            delivering:
              entry: go_to_dock
              on: {go_to.succeeded: unloading}
            unloading:
              after: {$handling: {do: report, to: idle}}
        giving_way:
          entry: go_home
          after: {$give_way: working}

  Navigator:
    doc: Navigator plans round the map's walls and whatever the laser sees, and steers along the plan.
    frames: {from: tf}
    params:
      speed: {type: float64, default: 0.5, min: 0.01, max: 1, unit: m/s, tunable: true}
      clearance: {type: float64, default: 0.33, min: 0, max: 1, unit: m, doc: The least distance from its centre to anything.}
      look_ahead: {type: float64, default: 0.45, min: 0.1, max: 2, unit: m, doc: How far along the way it aims.}
      tolerance: {type: float64, default: 0.08, min: 0.01, max: 1, doc: "How close to a goal is close enough, in m and in rad."}
      patience: {type: duration, default: 4s, min: 1s, doc: It gives a goal up when the way has got no shorter in this time.}
    inputs:
      map: nav_msgs/OccupancyGrid
      tf: tf2_msgs/TFMessage
      scan: {type: sensor_msgs/LaserScan, await_frame: map, deadline: 1s}
    outputs: {command: geometry_msgs/Twist, path: nav_msgs/Path}
    provides: {go_to: GoTo}
    machine:
      events: [accepted, canceled]
      states:
        resting:
          on: {accepted: moving}
        moving:
          exit: brake
          on:
            canceled: resting
            scan.missed: &give_up {do: give_up, to: resting}
          states:
            locating:
              on: {scan: driving}
              after: {$patience: *give_up}
            driving:
              entry: [plan, mark_progress]
              on:
                scan:
                  - {if: there, to: turning}
                  - {if: no_way, do: brake}
                  - {do: steer}
              after:
                $patience:
                  - {if: closer, to: driving}
                  - *give_up
              states:
                following:
                  after: {500ms: {do: plan, to: following}}
            turning:
              on:
                scan:
                  - {if: facing, do: succeed, to: resting}
                  - {do: turn}
              after: {$patience: *give_up}

  Localizer:
    doc: Localizer corrects the odometry's drift. It is told the truth, where a real one would match scans to the map.
    policy: synchronized
    inputs: {truth: nav_msgs/Odometry, odometry: nav_msgs/Odometry}
    outputs:
      tf: {type: tf2_msgs/TFMessage, doc: From map to odom.}

  Robot:
    params:
      home: geometry_msgs/Pose2D
      give_way: {type: duration, min: 1ms}
    inputs: {order: Order, map: nav_msgs/OccupancyGrid, scene: std/Scene}
    outputs: {delivered: Order, request: std/BodyRequest}
    parts:
      courier: {type: Courier, params: {home: $home, give_way: $give_way}}
      navigator: Navigator
      localizer: Localizer
      mux: std/Mux
      guard: {type: std/CollisionGuard, params: {radius: &radius 0.2}}
      limiter: std/Limiter
      drive:
        type: std/DiffDrive
        params: &wheels {wheel_radius: 0.05, wheel_separation: 0.35, counts_per_turn: 4096, counter_bits: 16}
      body:
        type: std/Body
        params: {<<: *wheels, radius: *radius, start: $home, laser_frame: laser, truth_period: 20ms}
    connections:
      - order -> courier.order
      - courier.delivered -> delivered
      - courier.go_to -> navigator.go_to
      - navigator.command -> mux.source_1
      - mux.command -> guard.wanted
      - guard.command -> limiter.wanted
      - limiter.command -> drive.command
      - drive.wheels -> body.wheels
      - body.encoders -> drive.encoders
      - body.scan -> [navigator.scan, guard.scan]
      - body.bumper -> courier.bumper
      - body.truth -> localizer.truth
      - drive.odometry -> localizer.odometry
      - drive.tf -> navigator.tf
      - localizer.tf -> navigator.tf
      - map -> [navigator.map, body.map]
      - scene -> body.scene
      - body.request -> request

  Warehouse:
    params:
      orders: {type: int32, default: 6, min: 1}
      seed: {type: uint64, default: 1}
    parts:
      map: {type: std/MapServer, params: {file: models/maps/warehouse.yaml}}
      dispatcher: {type: Dispatcher, params: {orders: $orders, seed: $seed}}
      robot:
        type: Robot
        each:
          amber: {home: {x: 11, y: 1, theta: 3.14}, give_way: 2s}
          blue: {home: {x: 11, y: 7, theta: 3.14}, give_way: 7s}
      world: {type: std/World, params: {seed: $seed}}
    connections:
      - dispatcher.order -> robot.order
      - robot.delivered -> dispatcher.delivered
      - map.map -> [world.map, robot.map]
      - robot.request -> world.requests
      - world.scene -> robot.scene
