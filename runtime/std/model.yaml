name: std
doc: The components that most mobile robots need, and a world to try them in.
library: true
output: .

imports:
  - control.yaml
  - world.yaml
