# Makes the rover a ROS 2 node that obeys /cmd_vel: go run ./generated/rover --config generated/rover/config/ros2.yaml
# In RViz, the fixed frame is "room".
instances:
  mission: {disabled: true}
  autonomy: {disabled: true}
  reporter: {disabled: true}
  sim.sensors.odometer: {params: {measure_speed: true}}
connections:
  - sim.scan -> /scan
  - sim.odometry -> /odom
  - sim.sensors.odometer.tf -> /tf
  - /cmd_vel -> sim.command
