# One of everything that a package can hold, and texts that mean something to ROS's tools.
name: crane
doc: "Lifts <things> & \"more\" --> ]]> ${HOME} \x01 \uFFFE\nover two lines."

imports: [{use: robogen/std}]

datatypes:
  Mode:
    doc: What the drum does.
    enum: [hold, {name: haul-in, doc: Towards the drum.}, {name: veer, value: -4}]
  Metres: {alias: float64}
  Nothing:
  Order:
    doc: |-
      What the crane is to do.

      It holds until the next.
    constants:
      top_rpm: {type: uint16, value: 900, unit: 1/min, doc: The motor's limit.}
      motto: {type: string, value: " it's heavy "}
      home: {type: Mode, value: veer}
      far: {type: float64, value: 1e300}
      near: {type: float32, value: -1e-9}
    fields:
      mode: {type: Mode, default: veer}
      height: {type: Metres, default: 2.5, unit: m, doc: Above the ground.}
      label: {type: string<=8, default: größe}
      wide: {type: wstring<=4, default: ab}
      armed: {type: bool, default: true}
      gains: {type: "float32[3]", default: [1, 0.5, -2]}
      stops: {type: "int64[<=4]", default: [-9223372036854775808]}
      names: {type: "string<=5[]", default: ["a, b", "", "]"]}
      modes: {type: "Mode[2]", default: [haul-in, hold]}
      none: {type: "uint8[]", default: []}
      octet: {type: byte, default: 255}
      letter: {type: char, default: 65}
      most: {type: uint64, default: 18446744073709551615}
      grid: int16[2][3]
      rows: geometry_msgs/Point[][<=2]
      when: time
      wait: duration
      pose: geometry_msgs/Pose
      nothing: Nothing
      wheels: std/WheelSpeeds
      3d: bool
      module: int8
      string: int8
  Remarks:
    doc: "a\rint8 b\u2028int8 c\x0bint8 d\u0085int8 e\x1cint8 f\n---\n\\x \\\" */ /*/ @(1/0) \"\"\" ✓ [kg] \\"
    fields:
      only: {type: int8, doc: "[a] and [b]\n=====\nMSG: x/Y \\", unit: "m]\nint8 g # [\\"}
  Inexpressible:
    constants:
      pause: {type: duration, value: 1s}
      quoted: {type: string, value: '"a"'}
      "null": {type: int8, value: 0}
    fields:
      formula: {type: string, default: "a=b"}
      tag: {type: string, default: "#1"}
      path: {type: string, default: 'C:\'}
      lines: {type: string, default: "a\nint8 h"}
      padded: {type: "string[]", default: [" a"]}
      accents: {type: "string[]", default: [é✓]}
      unknown: {type: float64, default: .nan}
      timeout: {type: duration, default: 2s}
      origin: {type: geometry_msgs/Point, default: {x: 1}}
      grid: {type: "int8[1][1]", default: [[1]]}

services:
  Weigh: {request: Nothing, response: float64, doc: Weighs the load.}
  Plan: {request: geometry_msgs/PoseStamped, response: "Order[]"}

actions:
  Lift: {goal: Order, feedback: Mode, result: duration}
  Park: {goal: std/WheelSpeeds}

components:
  Crane:
    outputs:
      height: Metres
      loads: Metres[]
      trail: geometry_msgs/Point[]
      note: string<=20
      mode: Mode
    provides: {weigh: Weigh, plan: Plan, lift: Lift, park: Park}
