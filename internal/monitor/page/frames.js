import { blend, compose, fromPose, fromXYZRPY, identity, isFiniteTransform, normalized } from "./transform.js";

const maxHistory = 500;
const maxFrames = 10000;
const loopNanos = 1e9;

// stampOf prefers a header's stamp, unless nobody has filled it in.
export const stampOf = (header, sampleStamp) => (header ? header.stamp.sec * 1e9 + header.stamp.nanosec : 0) || sampleStamp;

// plain drops the slash with which ROS 1 started names, as look-ups do.
const plain = (frame) => frame.replace(/^\//, "");

// nearness counts the levels of the instance tree that two ports share.
function nearness(a, b) {
  const [left, right] = [a.split("."), b.split(".")];
  const differing = left.findIndex((name, i) => name !== right[i]);
  return differing < 0 ? left.length : differing;
}

// Link is what one output has said of one frame lately.
class Link {
  #history = [];

  constructor(port, isOdometry) {
    this.port = port;
    this.isOdometry = isOdometry;
  }

  add(parent, stamp, transform) {
    const newest = this.#history.at(-1)?.stamp ?? -Infinity;
    if (parent !== this.parent || stamp < newest - loopNanos) this.#history = [];
    else if (stamp < newest) return;
    this.parent = parent;
    this.#history.push({ stamp, transform });
    if (this.#history.length > maxHistory) this.#history.shift();
  }

  // at holds the first or the last transform beyond the history: a picture that lags is better than none.
  at(stamp) {
    const index = this.#history.findLastIndex((entry) => entry.stamp <= stamp);
    const [before, after] = [this.#history[index], this.#history[index + 1]];
    if (!before || !after) return (before ?? after).transform;
    return blend(before.transform, after.transform, (stamp - before.stamp) / (after.stamp - before.stamp));
  }
}

// Frames holds a program's fixed frames, and the moving ones that its outputs tell of. Several robots may each have an
// "odom", so a port takes a frame from the output that is nearest to it in the instance tree.
export class Frames {
  #fixed;
  #moving = new Map(); // by the frame, and then by the port

  constructor(fixed = []) {
    this.#fixed = new Map(fixed.map(({ name, parent, xyz, rpy }) => [name, { parent, transform: fromXYZRPY(xyz, rpy) }]));
  }

  takeTransforms({ port, stamp, data }) {
    for (const { header, child_frame_id: child, transform: { translation, rotation } } of data.transforms) {
      this.#add(port, false, child, header, stamp, { translation, rotation: normalized(rotation) });
    }
  }

  // takeOdometry places a robot that publishes no transforms.
  takeOdometry({ port, stamp, data }) {
    this.#add(port, true, data.child_frame_id, data.header, stamp, fromPose(data));
  }

  #add(port, isOdometry, name, header, stamp, transform) {
    const child = plain(name);
    const parent = plain(header.frame_id);
    if (!child || !parent || child === parent || !isFiniteTransform(transform)) return;
    if (!this.#moving.has(child)) {
      if (this.#moving.size >= maxFrames) return;
      this.#moving.set(child, new Map());
    }
    const links = this.#moving.get(child);
    if (!links.has(port)) links.set(port, new Link(port, isOdometry));
    links.get(port).add(parent, stampOf(header, stamp), transform);
  }

  #nearestLink(frame, port) {
    const links = [...(this.#moving.get(frame)?.values() ?? [])];
    const best = (candidates) => candidates.reduce((a, b) => (nearness(b.port, port) > nearness(a.port, port) ? b : a), candidates[0]);
    return best(links.filter((link) => !link.isOdometry)) ?? best(links);
  }

  // toRoot follows a port's frame up its tree. It returns the top frame, the transform into that, and whether any link moves.
  toRoot(frame, port, stamp = Infinity) {
    const placed = { root: plain(frame), transform: identity, moves: false };
    for (const seen = new Set(); !seen.has(placed.root); ) {
      seen.add(placed.root);
      const fixed = this.#fixed.get(placed.root);
      const link = fixed ?? this.#nearestLink(placed.root, port);
      if (!link) break;
      placed.transform = compose(fixed?.transform ?? link.at(stamp), placed.transform);
      placed.moves ||= !fixed;
      placed.root = link.parent;
    }
    return placed;
  }
}
