// A transform is { translation, rotation }, as in ROS's geometry_msgs/Transform.

export const identity = { translation: { x: 0, y: 0, z: 0 }, rotation: { x: 0, y: 0, z: 0, w: 1 } };

const multiply = (a, b) => ({
  x: a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
  y: a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
  z: a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w,
  w: a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z,
});

export function apply({ translation: t, rotation: q }, { x, y, z = 0 }) {
  const turned = multiply(multiply(q, { x, y, z, w: 0 }), { x: -q.x, y: -q.y, z: -q.z, w: q.w });
  return { x: turned.x + t.x, y: turned.y + t.y, z: turned.z + t.z };
}

export const compose = (outer, inner) => ({ translation: apply(outer, inner.translation), rotation: multiply(outer.rotation, inner.rotation) });

export const yaw = ({ rotation: { x, y, z, w } }) => Math.atan2(2 * (w * z + x * y), 1 - 2 * (y * y + z * z));

const about = (axis, angle) => ({ x: 0, y: 0, z: 0, w: Math.cos(angle / 2), [axis]: Math.sin(angle / 2) });

export const fromXYZRPY = ([x, y, z], [roll, pitch, heading]) =>
  ({ translation: { x, y, z }, rotation: multiply(about("z", heading), multiply(about("y", pitch), about("x", roll))) });

// normalized takes a rotation that was never filled in as none.
export function normalized({ x, y, z, w }) {
  const length = Math.hypot(x, y, z, w);
  return length === 0 ? identity.rotation : { x: x / length, y: y / length, z: z / length, w: w / length };
}

// fromPose finds the pose in a message that holds one, however deep.
export function fromPose(value) {
  if (value.pose) return fromPose(value.pose);
  if (!value.position) return fromXYZRPY([value.x, value.y, 0], [0, 0, value.theta]);
  return { translation: value.position, rotation: normalized(value.orientation) };
}

export const isFiniteTransform = ({ translation, rotation }) => [...Object.values(translation), ...Object.values(rotation)].every(Number.isFinite);

// blend is close enough to a slerp for the small turns between two samples.
export function blend(a, b, fraction) {
  const mix = (from, to, sign = 1) => Object.fromEntries(Object.keys(from).map((key) => [key, from[key] + (sign * to[key] - from[key]) * fraction]));
  const [p, q] = [a.rotation, b.rotation];
  const side = p.x * q.x + p.y * q.y + p.z * q.z + p.w * q.w < 0 ? -1 : 1;
  return { translation: mix(a.translation, b.translation), rotation: normalized(mix(p, q, side)) };
}
