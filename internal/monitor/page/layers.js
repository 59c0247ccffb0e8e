// Each layer is one output in the view from above. It keeps samples as they came, and places them when it is drawn,
// since their transforms may come later. place sets points, which the view must hold, and root, the frame that they are in.
import { stampOf } from "./frames.js";
import { apply, compose, fromPose, identity, isFiniteTransform, yaw } from "./transform.js";

const maxTrail = 1500;
const wall = { red: 51, green: 65, blue: 85 };

const isFinitePoint = ({ x, y, z = 0 }) => Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z);

function trace(pen, points) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
}

function dots(pen, points, size) {
  for (const [x, y] of points) pen.fillRect(x - size / 2, y - size / 2, size, size);
}

class Layer {
  frame = "";
  points = [];

  constructor(port) {
    this.port = port;
  }

  locate(frames, stamp) {
    const placed = frames.toRoot(this.frame, this.port, stamp);
    this.root = placed.root;
    return placed;
  }
}

export class PoseLayer extends Layer {
  trail = [];

  take({ stamp, data }) {
    const transform = fromPose(data);
    const frame = data.header?.frame_id ?? "";
    if (frame !== this.frame) this.trail = [];
    this.frame = frame;
    if (isFiniteTransform(transform)) this.trail.push({ stamp: stampOf(data.header, stamp), transform });
    if (this.trail.length > maxTrail) this.trail.shift();
  }

  place(frames) {
    this.toRoot = this.locate(frames).transform;
    this.points = this.trail.map(({ transform }) => apply(this.toRoot, transform.translation));
  }

  nearestTo(stamp) {
    const distance = (pose) => Math.abs(pose.stamp - stamp);
    return compose(this.toRoot, this.trail.reduce((best, pose) => (distance(pose) < distance(best) ? pose : best)).transform);
  }

  paint(pen, project) {
    const points = this.points.map(project);
    pen.globalAlpha = 0.5;
    trace(pen, points);
    pen.stroke();
    pen.globalAlpha = 1;
    pen.translate(...points.at(-1));
    pen.rotate(-yaw(compose(this.toRoot, this.trail.at(-1).transform)));
    trace(pen, [[11, 0], [-8, 7], [-4, 0], [-8, -7]]);
    pen.fill();
  }
}

export class PathLayer extends Layer {
  #positions = [];

  take({ data }) {
    this.frame = data.header.frame_id;
    this.#positions = data.poses.map(({ pose }) => pose.position).filter(isFinitePoint);
  }

  place(frames) {
    const { transform } = this.locate(frames);
    this.points = this.#positions.map((position) => apply(transform, position));
  }

  paint(pen, project) {
    const points = this.points.map(project);
    pen.setLineDash([5, 4]);
    trace(pen, points);
    pen.stroke();
    dots(pen, points, points.length > 50 ? 2 : 7);
  }
}

export class ScanLayer extends Layer {
  #hits = [];
  #stamp;

  take({ stamp, data: scan }) {
    this.frame = scan.header.frame_id;
    this.#stamp = stampOf(scan.header, stamp);
    this.#hits = scan.ranges.flatMap((range, i) => {
      const angle = scan.angle_min + i * scan.angle_increment;
      return range >= scan.range_min && range < scan.range_max ? { x: range * Math.cos(angle), y: range * Math.sin(angle) } : [];
    }).filter(isFinitePoint);
  }

  // A scan whose frames lead nowhere that others know is carried by the pose with the most samples.
  place(frames, others) {
    const { root, transform, moves } = this.locate(frames, this.#stamp);
    const isPlaced = moves || (root !== "" && others.some((layer) => !(layer instanceof ScanLayer) && layer.root === root));
    const carriers = isPlaced ? [] : others.filter((layer) => layer.trail?.length > 0);
    const carrier = carriers.reduce((best, layer) => (layer.trail.length > best.trail.length ? layer : best), carriers[0]);
    if (carrier) this.root = carrier.root;
    const toRoot = compose(carrier?.nearestTo(this.#stamp) ?? identity, transform);
    this.points = this.#hits.map((hit) => apply(toRoot, hit));
  }

  paint(pen, project) {
    dots(pen, this.points.map(project), 2.5);
  }
}

export class GridLayer extends Layer {
  #picture = document.createElement("canvas");
  #known = []; // the corners of what is known, since most of a map is often not
  #origin;
  #resolution;
  #toRoot;

  take({ data: { header, info: { width, height, resolution, origin }, data: cells } }) {
    this.frame = header.frame_id;
    this.#origin = fromPose(origin);
    this.#resolution = resolution;
    this.#known = [];
    if (cells.length === 0 || cells.length !== width * height || !(resolution > 0) || !isFiniteTransform(this.#origin)) return;
    const image = new ImageData(width, height);
    const pixels = image.data;
    let [left, right, bottom, top] = [width, 0, height, 0];
    cells.forEach((occupancy, i) => {
      if (occupancy < 0) return;
      const column = i % width;
      const row = Math.floor(i / width);
      left = Math.min(left, column);
      right = Math.max(right, column + 1);
      bottom = Math.min(bottom, row);
      top = Math.max(top, row + 1);
      pixels[4 * i] = wall.red;
      pixels[4 * i + 1] = wall.green;
      pixels[4 * i + 2] = wall.blue;
      pixels[4 * i + 3] = 20 + 2.35 * Math.min(occupancy, 100);
    });
    Object.assign(this.#picture, { width, height }).getContext("2d").putImageData(image, 0, 0);
    if (left < right) this.#known = [[left, bottom], [right, bottom], [right, top], [left, top]];
  }

  #cell = ([column, row]) => apply(this.#toRoot, { x: column * this.#resolution, y: row * this.#resolution });

  place(frames) {
    const { transform } = this.locate(frames);
    if (this.#known.length > 0) this.#toRoot = compose(transform, this.#origin);
    this.points = this.#known.map(this.#cell);
  }

  paint(pen, project) {
    const [[x, y], across, up] = [[0, 0], [1, 0], [0, 1]].map(this.#cell).map(project);
    pen.transform(across[0] - x, across[1] - y, up[0] - x, up[1] - y, x, y);
    pen.imageSmoothingEnabled = Math.hypot(across[0] - x, across[1] - y) < 1; // or a thin wall could vanish
    pen.drawImage(this.#picture, 0, 0);
  }
}
