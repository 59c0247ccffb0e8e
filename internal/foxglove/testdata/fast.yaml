instances:
  camera: {period: 250us}
