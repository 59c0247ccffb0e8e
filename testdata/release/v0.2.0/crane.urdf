<robot name="crane">
  <link name="ground"/>
  <link name="tower"/>
  <link name="jib"/>
  <joint name="foot" type="fixed">
    <parent link="ground"/>
    <child link="tower"/>
    <origin xyz="0 0 5"/>
  </joint>
  <joint name="slew" type="continuous">
    <parent link="tower"/>
    <child link="jib"/>
    <axis xyz="0 0 1"/>
  </joint>
</robot>
