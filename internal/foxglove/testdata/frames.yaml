frames:
  lens: {parent: base_link, xyz: [0.2, 0, 0.3], rpy: [0, 0, 3.141592653589793]}
