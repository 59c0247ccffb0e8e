# Runs the rover as three processes: go run ./generated/rover --config generated/rover/config/split.yaml
processes:
  world: [sim]
  control: [autonomy]
  station: [mission, reporter]
