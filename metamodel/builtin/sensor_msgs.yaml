# The common types of the ROS 2 package sensor_msgs, with the same fields in the same order.
datatypes:
  Image:
    doc: Raw pixels, row by row from the top.
    fields:
      header: std_msgs/Header
      height: uint32
      width: uint32
      encoding: {type: string, doc: Such as rgb8 or mono16.}
      is_bigendian: uint8
      step: {type: uint32, doc: Bytes from one row to the next.}
      data: uint8[]
  CompressedImage:
    doc: An image as the bytes of a file.
    fields:
      header: std_msgs/Header
      format: {type: string, doc: Such as jpeg or png.}
      data: uint8[]
  RegionOfInterest:
    doc: A rectangle within an image.
    fields:
      x_offset: uint32
      y_offset: uint32
      height: uint32
      width: uint32
      do_rectify: bool
  CameraInfo:
    doc: How a camera was calibrated.
    fields:
      header: std_msgs/Header
      height: uint32
      width: uint32
      distortion_model: string
      d: {type: "float64[]", doc: Coefficients of that model.}
      k: {type: "float64[9]", doc: The intrinsic matrix.}
      r: {type: "float64[9]", doc: The rectifying rotation.}
      p: {type: "float64[12]", doc: The projection matrix.}
      binning_x: uint32
      binning_y: uint32
      roi: RegionOfInterest
  LaserScan:
    doc: One sweep of a planar range finder. Angles go anticlockwise from straight ahead.
    fields:
      header: std_msgs/Header
      angle_min: {type: float32, unit: rad}
      angle_max: {type: float32, unit: rad}
      angle_increment: {type: float32, unit: rad}
      time_increment: {type: float32, unit: s}
      scan_time: {type: float32, unit: s}
      range_min: {type: float32, unit: m}
      range_max: {type: float32, unit: m}
      ranges: {type: "float32[]", unit: m, doc: Ignore those outside range_min to range_max.}
      intensities: {type: "float32[]", doc: May be empty.}
  PointField:
    doc: Where one attribute lies in each point of a cloud.
    constants:
      INT8: {type: uint8, value: 1}
      UINT8: {type: uint8, value: 2}
      INT16: {type: uint8, value: 3}
      UINT16: {type: uint8, value: 4}
      INT32: {type: uint8, value: 5}
      UINT32: {type: uint8, value: 6}
      FLOAT32: {type: uint8, value: 7}
      FLOAT64: {type: uint8, value: 8}
    fields:
      name: string
      offset: uint32
      datatype: {type: uint8, doc: One of the constants.}
      count: uint32
  PointCloud2:
    doc: Points as packed bytes, laid out as fields says.
    fields:
      header: std_msgs/Header
      height: {type: uint32, doc: Is 1 where the points form no grid.}
      width: uint32
      fields: PointField[]
      is_bigendian: bool
      point_step: uint32
      row_step: uint32
      data: uint8[]
      is_dense: {type: bool, doc: Whether every point is valid.}
  Imu:
    doc: An inertial reading. A covariance that starts with -1 means that its value is not measured.
    fields:
      header: std_msgs/Header
      orientation: geometry_msgs/Quaternion
      orientation_covariance: float64[9]
      angular_velocity: {type: geometry_msgs/Vector3, unit: rad/s}
      angular_velocity_covariance: float64[9]
      linear_acceleration: {type: geometry_msgs/Vector3, unit: m/s²}
      linear_acceleration_covariance: float64[9]
  NavSatStatus:
    doc: What kind of fix a receiver has, and from which satellites.
    constants:
      STATUS_UNKNOWN: {type: int8, value: -2}
      STATUS_NO_FIX: {type: int8, value: -1}
      STATUS_FIX: {type: int8, value: 0}
      STATUS_SBAS_FIX: {type: int8, value: 1}
      STATUS_GBAS_FIX: {type: int8, value: 2}
      SERVICE_UNKNOWN: {type: uint16, value: 0}
      SERVICE_GPS: {type: uint16, value: 1}
      SERVICE_GLONASS: {type: uint16, value: 2}
      SERVICE_COMPASS: {type: uint16, value: 4}
      SERVICE_GALILEO: {type: uint16, value: 8}
    fields:
      status: {type: int8, default: -2}
      service: {type: uint16, doc: A sum of the SERVICE constants.}
  NavSatFix:
    doc: A position on the WGS 84 ellipsoid, from satellites.
    constants:
      COVARIANCE_TYPE_UNKNOWN: {type: uint8, value: 0}
      COVARIANCE_TYPE_APPROXIMATED: {type: uint8, value: 1}
      COVARIANCE_TYPE_DIAGONAL_KNOWN: {type: uint8, value: 2}
      COVARIANCE_TYPE_KNOWN: {type: uint8, value: 3}
    fields:
      header: std_msgs/Header
      status: NavSatStatus
      latitude: {type: float64, unit: degrees north}
      longitude: {type: float64, unit: degrees east}
      altitude: {type: float64, unit: m}
      position_covariance: {type: "float64[9]", unit: m², doc: "East, north and up."}
      position_covariance_type: uint8
  Range:
    doc: One distance, measured within a cone.
    constants:
      ULTRASOUND: {type: uint8, value: 0}
      INFRARED: {type: uint8, value: 1}
    fields:
      header: std_msgs/Header
      radiation_type: uint8
      field_of_view: {type: float32, unit: rad}
      min_range: {type: float32, unit: m}
      max_range: {type: float32, unit: m}
      range: {type: float32, unit: m}
      variance: float32
  JointState:
    doc: The state of some joints. Each list is empty, or as long as name.
    fields:
      header: std_msgs/Header
      name: string[]
      position: float64[]
      velocity: float64[]
      effort: float64[]
