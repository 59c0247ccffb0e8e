<robot name="gripper">
  <link name="world"/>
  <link name="base"/>
  <link name="hand"/>
  <link name="left"/>
  <link name="right"/>
  <link name="tip"/>
  <joint name="free" type="floating">
    <parent link="world"/>
    <child link="base"/>
  </joint>
  <joint name="curl" type="continuous">
    <parent link="right"/>
    <child link="tip"/>
    <axis xyz="0 0 1"/>
    <mimic joint="follow" multiplier="10"/>
  </joint>
  <joint name="wrist" type="revolute">
    <parent link="base"/>
    <child link="hand"/>
    <origin xyz="0 0 1" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 2"/>
    <limit lower="-2" upper="2" effort="1" velocity="1"/>
  </joint>
  <joint name="open" type="prismatic">
    <parent link="hand"/>
    <child link="left"/>
    <origin xyz="0.1 0 0" rpy="0 0 1.5707963267948966"/>
    <limit lower="0" upper="0.1" effort="1" velocity="1"/>
  </joint>
  <joint name="follow" type="prismatic">
    <parent link="hand"/>
    <child link="right"/>
    <axis xyz="0 1 0"/>
    <limit lower="-0.1" upper="0.1" effort="1" velocity="1"/>
    <mimic joint="open" multiplier="-1" offset="0.01"/>
  </joint>
</robot>
