import { blankCanvas, byId, element, oncePerFrame, setText } from "./dom.js";
import { colors, formatNumber, roundStep } from "./format.js";

const seconds = 20;
const maxPoints = 4000;

// Plots draws numbers over time. Each is named "port:field.path".
export class Plots {
  #series = new Map();
  #redraw = oncePerFrame(() => this.#series.forEach(draw));

  constructor(onChange) {
    this.onChange = onChange;
    new ResizeObserver(this.#redraw).observe(byId("plots"));
  }

  names = () => [...this.#series.keys()];
  ports = () => [...this.#series.values()].map((series) => series.port);

  load(names, outputs) {
    this.#series.clear();
    byId("plots").replaceChildren();
    for (const name of new Set(names)) if (outputs.has(name.split(":")[0])) this.#make(name);
  }

  add(name) {
    if (!this.#series.has(name)) this.#make(name);
    this.onChange();
  }

  #make(name) {
    const [port, field = ""] = name.split(":");
    const [canvas, output] = [element("canvas"), element("output")];
    const color = colors[this.#series.size % colors.length];
    const remove = () => {
      this.#series.delete(name);
      figure.remove();
      this.onChange();
    };
    const caption = element("p", {}, element("span", {}, field ? `${port} · ${field}` : port), output,
      element("button", { onclick: remove, ariaLabel: `remove ${name}` }, "×"));
    const figure = element("div", { className: "plot" }, caption, element("div", { className: "fill" }, canvas));
    output.style.color = color;
    byId("plots").append(figure);
    this.#series.set(name, { port, keys: field.split(".").filter(Boolean), points: [], canvas, output, color });
  }

  take(sample) {
    for (const { port, keys, points } of this.#series.values()) {
      if (port !== sample.port) continue;
      const time = sample.stamp / 1e9;
      if (points.at(-1)?.time > time) points.length = 0; // its clock has been set back
      points.push({ time, value: Number(keys.reduce((value, key) => value?.[key], sample.data)) });
      while (points.length > maxPoints || points[1]?.time < time - seconds) points.shift();
      this.#redraw();
    }
  }
}

function draw({ points, canvas, output, color }) {
  const { pen, width, height } = blankCanvas(canvas);
  const values = points.map((point) => point.value).filter(Number.isFinite);
  if (points.length > 0) setText(output, formatNumber(points.at(-1).value, 4));
  if (values.length === 0) return;

  const [least, most] = [Math.min(...values), Math.max(...values)];
  const step = roundStep(Math.max((most - least) / 3, Math.abs(most) * 1e-5) || 1);
  const room = least === most ? 1 : 0; // so that a constant lies in the middle
  const low = Math.floor(least / step) - room;
  const high = Math.ceil(most / step) + room;
  const [left, margin] = [48, 7];
  const x = (time) => width - 3 - ((points.at(-1).time - time) / seconds) * (width - left - 3);
  const y = (value) => height - margin - ((value / step - low) / (high - low)) * (height - 2 * margin);

  Object.assign(pen, { font: "11px sans-serif", textAlign: "right", textBaseline: "middle" });
  for (let line = low; line <= high; line++) {
    pen.fillStyle = "#e5e9f0";
    pen.fillRect(left, Math.round(y(line * step)), width, 1);
    pen.fillStyle = "#64748b";
    pen.fillText(formatNumber(line * step), left - 6, y(line * step), left - 6);
  }
  pen.rect(left, 0, width, height);
  pen.clip();
  Object.assign(pen, { strokeStyle: color, fillStyle: color, lineWidth: 2, lineJoin: "round" });
  pen.beginPath();
  points.forEach(({ time, value }, i) => (Number.isFinite(points[i - 1]?.value) ? pen.lineTo(x(time), y(value)) : pen.moveTo(x(time), y(value))));
  pen.stroke();
  pen.fillRect(width - 5, y(points.at(-1).value) - 2, 4, 4);
}
