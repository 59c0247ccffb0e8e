import { byId, element, setText } from "./dom.js";
import { formatNumber, joinPath } from "./format.js";
import { showImage } from "./image.js";

// How much of a list is shown at first, and how much more with each click.
const firstItems = 4;
const moreItems = 100;
const maxText = 2000;

// ValueView shows the latest sample of one output, with a row for each number or string in it.
export class ValueView {
  types = {};
  #port;
  #type;
  #last;
  #limits = new Map();
  #layout;

  constructor(onPlot) {
    this.onPlot = onPlot;
  }

  reset(port, type) {
    [this.#port, this.#type, this.#layout] = [port, type, undefined];
    this.#limits.clear();
    byId("value").replaceChildren();
    setText(byId("sample"), port ? `${type} · waiting for its next sample` : "");
    showImage();
  }

  show(sample) {
    if (sample.port !== this.#port) return;
    this.#last = sample;
    setText(byId("sample"), `${this.#type} · sample ${sample.seq} · stamp ${(Number(sample.stamp) / 1e9).toFixed(3)} s`);
    showImage(sample.data);
    const rows = [...this.#rows(sample.data, "", this.#type)];
    // Rows stay while only their values change, so that a button can be pressed.
    const layout = rows.map((row) => `${row.path} ${row.action}`).join();
    if (layout !== this.#layout) byId("value").replaceChildren(...rows.map((row) => this.#makeRow(row)));
    this.#layout = layout;
    rows.forEach((row, i) => setText(byId("value").rows[i].cells[1], row.text));
  }

  *#rows(value, path, type = "", unit = "") {
    if (Array.isArray(value)) {
      const limit = this.#limits.get(path) ?? firstItems;
      const itemType = type.replace(/\[[^[]*\]$/, "");
      for (const [i, item] of value.slice(0, limit).entries()) yield* this.#rows(item, joinPath(path, `${i}`), itemType, unit);
      if (value.length > limit) yield { path, text: `${value.length} items`, action: "more" };
      if (value.length === 0) yield { path, text: "no items" };
    } else if (type === "time" || type === "duration") {
      yield { path, text: `${(value.sec + value.nanosec / 1e9).toFixed(6)} s` };
    } else if (typeof value === "object") {
      for (const field of Object.hasOwn(this.types, type) ? this.types[type] : []) {
        yield* this.#rows(value[field.name], joinPath(path, field.name), field.type, field.unit);
      }
    } else if (/^(uint8|byte)\[/.test(type)) {
      yield { path, text: `${Math.floor((value.replace(/=?=$/, "").length * 3) / 4)} bytes` };
    } else if (typeof value === "string" && !type.startsWith("float")) {
      yield { path, text: value.length > maxText ? `${value.slice(0, maxText)}…` : value };
    } else {
      yield { path, text: `${formatNumber(value)} ${unit}`.trim(), action: "plot" };
    }
  }

  #makeRow({ path, action }) {
    const onclick = action === "plot" ? () => this.onPlot(`${this.#port}:${path}`) : () => this.#showMore(path);
    const button = action ? element("button", { onclick, ariaLabel: `${action} ${path || "value"}` }, action) : "";
    return element("tr", {}, element("td", { className: "quiet" }, path || "value"), element("td"), element("td", {}, button));
  }

  #showMore(path) {
    this.#limits.set(path, (this.#limits.get(path) ?? 0) + moreItems);
    this.show(this.#last);
  }
}
