# The simulated fleets that "make bench" measures. Each composite with a World is run as a root.
name: fleet
root: Ten

imports:
  - use: robogen/std

components:
  Pilot:
    doc: Pilot drives on, and turns where its way is barred. It fails if it has had too few scans.
    inputs: {scan: sensor_msgs/LaserScan}
    outputs: {command: geometry_msgs/Twist}

  Robot:
    inputs: {map: nav_msgs/OccupancyGrid, scene: std/Scene}
    outputs: {request: std/BodyRequest}
    parts:
      pilot: Pilot
      drive:
        type: std/DiffDrive
        params: &wheels {wheel_radius: 0.05, wheel_separation: 0.35, counts_per_turn: 4096}
      body:
        type: std/Body
        params: {<<: *wheels, radius: 0.2, start_anywhere: true, beams: 360, scan_period: 100ms}
    connections:
      - map -> body.map
      - scene -> body.scene
      - body.request -> request
      - body.scan -> pilot.scan
      - pilot.command -> drive.command
      - drive.wheels -> body.wheels
      - body.encoders -> drive.encoders

  Ten:
    params: &params
      file: {type: string, required: true}
    parts:
      map: &map {type: std/MapServer, params: {file: $file}}
      world: std/World
      robot: {type: Robot, each: 10}
    connections: &connections
      - map.map -> [world.map, robot.map]
      - robot.request -> world.requests
      - world.scene -> robot.scene

  Hundred:
    params: *params
    parts:
      map: *map
      world: std/World
      robot: {type: Robot, each: 100}
    connections: *connections
