# The counterpart of the peers. Its parts are idle until a configuration connects them to ROS names.
name: lab
transport: nats
bridges: [ros2]
imports: [{ros: ros}]

frames:
  laser: {parent: base_link, xyz: [0.2, 0, 0.3]}
  camera: {parent: laser, rpy: [0, 0, 2]}

datatypes:
  Pair:
    fields: {a: int64, b: int64}

services:
  Sum: {request: Pair, response: int64}

components:
  Counter:
    doc: Counter counts from its first number while it has a reader.
    on_demand: true
    period: 20ms
    params:
      first: {type: int64, default: 1}
      last: {type: int64, doc: 0 is for no end.}
      burst: {type: int32, default: 1, doc: How many numbers to write at each tick.}
    outputs: {number: int64}
  Beacon:
    doc: Beacon writes two texts at its start, of which a late reader gets the second.
    outputs:
      text: {type: string, latched: true}
  Camera:
    doc: Camera writes one image of 6 MB when it gets a reader.
    on_demand: true
    period: 1h
    outputs: {image: sensor_msgs/Image}
  Printer:
    doc: Printer prints what it gets.
    inputs:
      number: {type: int64, optional: true, buffer: 20000}
      other: {type: int64, optional: true, buffer: 20000}
      text: {type: string, optional: true}
      image: {type: sensor_msgs/Image, optional: true}
  Adder:
    provides: {add: example_interfaces/AddTwoInts, sum: Sum}
  Asker:
    doc: Asker has 100 added to one number after another.
    period: 20ms
    params:
      name: {type: string, default: asker}
      calls: int64
    requires:
      add: {type: example_interfaces/AddTwoInts, optional: true}
  Grower:
    doc: Grower adds one of Fibonacci's numbers at each tick. It rejects a negative order, and aborts 13.
    on_demand: true
    period: 20ms
    provides: {grow: example_interfaces/Fibonacci}
  Planner:
    doc: Planner sends one goal after another, and cancels the order 9999 at its second feedback.
    params:
      name: {type: string, default: planner}
      orders: int32[]
    requires:
      grow: {type: example_interfaces/Fibonacci, optional: true}
  Pinger:
    doc: Pinger times samples through an echo, as a peer's role ping does, and ends the run.
    on_demand: true
    policy: fifo
    period: 200ms
    params:
      count: {type: int64, default: 1000, min: 10}
      window: {type: int64, default: 1}
      size: {type: int32, doc: The size of an image to send in place of a twist.}
    inputs:
      twist: {type: geometry_msgs/Twist, optional: true}
      image: {type: sensor_msgs/Image, optional: true}
    outputs: {twist: geometry_msgs/Twist, image: sensor_msgs/Image}

  Lab:
    parts:
      counter: Counter
      beacon: Beacon
      camera: Camera
      printer: Printer
      adder: Adder
      asker: Asker
      second_asker: {type: Asker, params: {name: second asker}}
      grower: Grower
      planner: Planner
      second_planner: {type: Planner, params: {name: second planner}}
      pinger: Pinger
