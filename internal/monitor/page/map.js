import { blankCanvas, byId, element, oncePerFrame, setText } from "./dom.js";
import { colors, roundStep } from "./format.js";

const maxTrail = 1500;

// planar finds the pose in a message that holds one, however deep.
function planar(value) {
  if (value.pose) return planar(value.pose);
  if (!value.position) return value;
  const { x, y, z, w } = value.orientation;
  return { ...value.position, theta: Math.atan2(2 * (w * z + x * y), 1 - 2 * (y * y + z * z)) };
}

const kinds = new Map(Object.entries({
  "geometry_msgs/Pose2D": "pose",
  "geometry_msgs/Pose": "pose",
  "geometry_msgs/PoseStamped": "pose",
  "geometry_msgs/PoseWithCovariance": "pose",
  "geometry_msgs/PoseWithCovarianceStamped": "pose",
  "nav_msgs/Odometry": "pose",
  "nav_msgs/Path": "path",
  "sensor_msgs/LaserScan": "scan",
}));

const isFinitePoint = ({ x, y }) => Number.isFinite(x) && Number.isFinite(y);

// TopView draws the outputs that carry poses, paths and laser scans, all in one plane.
export class TopView {
  #layers = new Map();
  #bounds;
  #redraw = oncePerFrame(() => this.#draw());

  constructor(onChange) {
    this.onChange = onChange;
    new ResizeObserver(this.#redraw).observe(byId("map"));
  }

  ports = () => this.#shown().map((layer) => layer.port);
  #shown = () => [...this.#layers.values()].filter((layer) => layer.box.checked);

  load(outputs) {
    const drawable = [...outputs].filter(([, type]) => kinds.has(type));
    this.#layers = new Map(drawable.map(([port, type], i) => {
      const box = element("input", { type: "checkbox", checked: true, onchange: () => this.#refit() });
      const color = (box.style.accentColor = colors[i % colors.length]);
      return [port, { port, kind: kinds.get(type), color, box, points: [] }];
    }));
    byId("layers").replaceChildren(...[...this.#layers.values()].map(({ box, port }) => element("label", {}, box, port)));
    byId("map-panel").hidden = drawable.length === 0;
    this.#bounds = undefined;
  }

  #refit() {
    this.#bounds = undefined;
    this.#redraw();
    this.onChange();
  }

  take({ port, stamp, data }) {
    const layer = this.#layers.get(port);
    if (!layer) return;
    if (layer.kind === "pose") {
      layer.frame = data.child_frame_id;
      layer.points = [...layer.points.slice(-maxTrail), ...[{ ...planar(data), stamp }].filter(isFinitePoint)];
    } else {
      layer.points = (layer.kind === "path" ? data.poses.map(planar) : this.#place(data, stamp)).filter(isFinitePoint);
    }
    this.#redraw();
  }

  // A scan is in its sensor's frame. It is placed at the pose of its own time: by the odometry of that frame, or
  // else by the pose with the most samples.
  #place(scan, stamp) {
    const poses = this.#shown().filter((layer) => layer.kind === "pose").sort((a, b) => b.points.length - a.points.length);
    const trail = (poses.find((layer) => layer.frame === scan.header.frame_id) ?? poses[0])?.points ?? [];
    const distance = (pose) => Math.abs(pose.stamp - stamp);
    const at = trail.reduce((best, pose) => (distance(pose) < distance(best) ? pose : best), trail[0]) ?? { x: 0, y: 0, theta: 0 };
    return scan.ranges.flatMap((range, i) => {
      const angle = at.theta + scan.angle_min + i * scan.angle_increment;
      return range >= scan.range_min && range < scan.range_max ? { x: at.x + range * Math.cos(angle), y: at.y + range * Math.sin(angle) } : [];
    });
  }

  // The view only grows, or it would shake with every scan. A scan counts once there is a pose to place it by.
  #fit(layers) {
    const poses = layers.filter((layer) => layer.kind === "pose");
    const placed = poses.length === 0 || poses.some((layer) => layer.points.length > 10);
    for (const { x, y } of layers.flatMap((layer) => (placed || layer.kind !== "scan" ? layer.points : []))) {
      const b = (this.#bounds ??= { left: x - 0.5, right: x + 0.5, bottom: y - 0.5, top: y + 0.5 });
      [b.left, b.right, b.bottom, b.top] = [Math.min(b.left, x), Math.max(b.right, x), Math.min(b.bottom, y), Math.max(b.top, y)];
    }
  }

  #draw() {
    const { pen, width, height } = blankCanvas(byId("map"));
    this.#fit(this.#shown());
    if (!this.#bounds || width * height === 0) return;
    const { left, right, bottom, top } = this.#bounds;
    const scale = 0.92 * Math.min(width / (right - left), height / (top - bottom));
    const project = ({ x, y }) => [width / 2 + (x - (left + right) / 2) * scale, height / 2 - (y - (bottom + top) / 2) * scale];
    const step = roundStep(30 / scale);
    setText(byId("grid"), `x to the right, y up; a square is ${Number(step.toPrecision(1))} m.`);
    drawGrid(pen, project({ x: 0, y: 0 }), step * scale, width, height);
    for (const kind of ["path", "scan", "pose"]) {
      for (const { color, points } of this.#shown().filter((layer) => layer.kind === kind && layer.points.length > 0)) {
        pen.save();
        Object.assign(pen, { strokeStyle: color, fillStyle: color, lineWidth: 1.5 });
        painters[kind](pen, points.map(project), points.at(-1).theta);
        pen.restore();
      }
    }
  }
}

function drawGrid(pen, [originX, originY], spacing, width, height) {
  pen.fillStyle = "#eef1f6";
  for (let x = originX % spacing; x < width; x += spacing) pen.fillRect(Math.round(x), 0, 1, height);
  for (let y = originY % spacing; y < height; y += spacing) pen.fillRect(0, Math.round(y), width, 1);
  pen.fillStyle = "#c3ccd9";
  pen.fillRect(Math.round(originX), 0, 1, height);
  pen.fillRect(0, Math.round(originY), width, 1);
}

function trace(pen, points) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
}

function dots(pen, points, size) {
  for (const [x, y] of points) pen.fillRect(x - size / 2, y - size / 2, size, size);
}

const painters = {
  scan: (pen, points) => dots(pen, points, 2.5),
  path(pen, points) {
    pen.setLineDash([5, 4]);
    trace(pen, points);
    pen.stroke();
    dots(pen, points, points.length > 50 ? 2 : 7);
  },
  pose(pen, points, heading) {
    pen.globalAlpha = 0.5;
    trace(pen, points);
    pen.stroke();
    pen.globalAlpha = 1;
    pen.translate(...points.at(-1));
    pen.rotate(-heading);
    trace(pen, [[11, 0], [-8, 7], [-4, 0], [-8, -7]]);
    pen.fill();
  },
};
