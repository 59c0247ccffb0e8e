import { blankCanvas, byId, element, oncePerFrame, setText } from "./dom.js";
import { colors, roundStep } from "./format.js";
import { Frames } from "./frames.js";
import { GridLayer, PathLayer, PoseLayer, ScanLayer } from "./layers.js";

const kinds = new Map(Object.entries({
  "geometry_msgs/Pose2D": PoseLayer,
  "geometry_msgs/Pose": PoseLayer,
  "geometry_msgs/PoseStamped": PoseLayer,
  "geometry_msgs/PoseWithCovariance": PoseLayer,
  "geometry_msgs/PoseWithCovarianceStamped": PoseLayer,
  "nav_msgs/OccupancyGrid": GridLayer,
  "nav_msgs/Odometry": PoseLayer,
  "nav_msgs/Path": PathLayer,
  "sensor_msgs/LaserScan": ScanLayer,
}));

const gridColor = "#334155";

// settlingMillis is how long after the first sample the view starts to keep its bounds. Until then, transforms may be missing.
const settlingMillis = 1000;

const inOrder = (layers, order) => order.flatMap((kind) => layers.filter((layer) => layer instanceof kind));

// TopView draws the outputs that carry maps, poses, paths and laser scans, each in the top frame of its tree.
export class TopView {
  #outputs = new Map();
  #layers = new Map();
  #frames = new Frames();
  #bounds;
  #settled;
  #redraw = oncePerFrame(() => this.#draw());

  constructor(onChange) {
    this.onChange = onChange;
    new ResizeObserver(this.#redraw).observe(byId("map"));
  }

  #ofType = (wanted) => (this.#layers.size > 0 ? [...this.#outputs].filter(([, type]) => type === wanted).map(([port]) => port) : []);
  #shown = () => [...this.#layers.values()].filter((layer) => layer.box.checked);

  // Of ports, a recent sample will do. Odometry is among them even while it is hidden, since it may place a scan.
  ports = () => [...new Set([...this.#shown().map((layer) => layer.port), ...this.#ofType("nav_msgs/Odometry")])];
  // Of transformPorts, every sample counts, since each may tell of other frames.
  transformPorts = () => this.#ofType("tf2_msgs/TFMessage");

  load(outputs, fixedFrames) {
    this.#outputs = outputs;
    this.#frames = new Frames(fixedFrames);
    const drawable = [...outputs].filter(([, type]) => kinds.has(type));
    let colored = 0;
    this.#layers = new Map(drawable.map(([port, type]) => {
      const layer = new (kinds.get(type))(port);
      layer.color = layer instanceof GridLayer ? gridColor : colors[colored++ % colors.length];
      layer.box = element("input", { type: "checkbox", checked: true, onchange: () => this.#refit() });
      layer.box.style.accentColor = layer.color;
      return [port, layer];
    }));
    byId("layers").replaceChildren(...[...this.#layers.values()].map(({ box, port }) => element("label", {}, box, port)));
    byId("map-panel").hidden = drawable.length === 0;
    this.#bounds = undefined;
    this.#settled = undefined;
  }

  #refit() {
    this.#bounds = undefined;
    this.#redraw();
    this.onChange();
  }

  take(sample) {
    const layer = this.#layers.get(sample.port);
    if (!layer) return;
    if (this.#outputs.get(sample.port) === "nav_msgs/Odometry") this.#frames.takeOdometry(sample);
    layer.take(sample);
    this.#settled ??= performance.now() + settlingMillis;
    this.#redraw();
  }

  takeTransforms(sample) {
    this.#frames.takeTransforms(sample);
    this.#redraw();
  }

  // The view only grows, or it would shake with every scan.
  #fit(layers) {
    if (performance.now() < this.#settled) this.#bounds = undefined;
    for (const { x, y } of layers.flatMap((layer) => layer.points)) {
      this.#bounds ??= { left: x - 0.5, right: x + 0.5, bottom: y - 0.5, top: y + 0.5 };
      const b = this.#bounds;
      b.left = Math.min(b.left, x);
      b.right = Math.max(b.right, x);
      b.bottom = Math.min(b.bottom, y);
      b.top = Math.max(b.top, y);
    }
  }

  #draw() {
    const { pen, width, height } = blankCanvas(byId("map"));
    const shown = this.#shown();
    for (const layer of inOrder(shown, [GridLayer, PathLayer, PoseLayer, ScanLayer])) layer.place(this.#frames, shown);
    const layers = shown.filter((layer) => layer.points.length > 0);
    this.#fit(layers);
    if (!this.#bounds || width * height === 0) return;
    const { left, right, bottom, top } = this.#bounds;
    const scale = 0.92 * Math.min(width / (right - left), height / (top - bottom));
    const project = ({ x, y }) => [width / 2 + (x - (left + right) / 2) * scale, height / 2 - (y - (bottom + top) / 2) * scale];
    const step = roundStep(30 / scale);
    setText(byId("grid"), `${describeRoots(layers)}x to the right, y up; a square is ${Number(step.toPrecision(1))} m.`);
    drawSquares(pen, project({ x: 0, y: 0 }), step * scale, width, height);
    for (const layer of inOrder(layers, [GridLayer, PathLayer, ScanLayer, PoseLayer])) {
      pen.save();
      Object.assign(pen, { strokeStyle: layer.color, fillStyle: layer.color, lineWidth: 1.5 });
      layer.paint(pen, project);
      pen.restore();
    }
  }
}

function describeRoots(layers) {
  const roots = [...new Set(layers.map((layer) => layer.root).filter(Boolean))];
  if (roots.length > 1) return `No transform joins ${roots.join(" and ")}, so they share one plane; `;
  return roots.length === 1 ? `In ${roots[0]}; ` : "";
}

function drawSquares(pen, [originX, originY], spacing, width, height) {
  pen.fillStyle = "#eef1f6";
  for (let x = originX % spacing; x < width; x += spacing) pen.fillRect(Math.round(x), 0, 1, height);
  for (let y = originY % spacing; y < height; y += spacing) pen.fillRect(0, Math.round(y), width, 1);
  pen.fillStyle = "#c3ccd9";
  pen.fillRect(Math.round(originX), 0, 1, height);
  pen.fillRect(0, Math.round(originY), width, 1);
}
