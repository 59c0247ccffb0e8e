instances:
  tank.right: {period: 20ms}
  control: {params: {target: 12}}
connections:
  - {from: control.flow, to: valve.flow, buffer: 2}
