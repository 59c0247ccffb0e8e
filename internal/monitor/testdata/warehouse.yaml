# The test wires the root alone, so it lacks the model's frames. This laser looks backwards, so that they matter.
frames:
  laser: {parent: base_link, xyz: [0.1, 0, 0.2], rpy: [0, 0, 3]}
instances:
  map: {params: {file: ../../models/maps/warehouse.yaml}}
