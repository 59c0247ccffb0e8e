instances:
  winch_main: {params: {step: 0.5}}
ports:
  operator.wind: {deadline: 1200ms}
frames:
  hook: {xyz: [3, 0, 0]}
processes:
  cab: [operator, spotter]
  jib: [winch, slew, joints]
ros2: {node: /yard/crane, domain: 7, distro: jazzy, tf_static: true}
connections:
  - /wind -> operator.wind
  - {from: spotter.position, to: /load, qos: sensor}
  - /whip -> winch_whip.pay_out
