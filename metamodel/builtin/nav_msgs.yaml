# The common types of the ROS 2 package nav_msgs, with the same fields in the same order.
datatypes:
  Odometry:
    doc: A pose in the header's frame, and a velocity in the child frame.
    fields:
      header: std_msgs/Header
      child_frame_id: string
      pose: geometry_msgs/PoseWithCovariance
      twist: geometry_msgs/TwistWithCovariance
  Path:
    doc: Poses to pass through, in order.
    fields:
      header: std_msgs/Header
      poses: geometry_msgs/PoseStamped[]
  MapMetaData:
    doc: The size and the place of a grid.
    fields:
      map_load_time: time
      resolution: {type: float32, unit: m per cell}
      width: uint32
      height: uint32
      origin: {type: geometry_msgs/Pose, doc: The outer corner of the first cell.}
  OccupancyGrid:
    doc: A map of square cells.
    fields:
      header: std_msgs/Header
      info: MapMetaData
      data: {type: "int8[]", doc: "Row by row; higher is more occupied, and -1 usually unknown."}
