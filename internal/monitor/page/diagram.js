import { get } from "./api.js";
import { byId, element, setText } from "./dom.js";
import { formatRate, joinPath } from "./format.js";

// States and healths, from the harmless to the grave. Any other comes before them all.
const GRAVITY = ["idle", "flowing", "running", "dropping", "stalled", "overdue", "restarting", "failed", "down"];

// gravest returns, for each element that some items are drawn in, the item whose condition is the worst.
function gravest(items, elementOf, conditionOf) {
  const chosen = new Map();
  const gravity = (item) => GRAVITY.indexOf(conditionOf(item));
  for (const item of items) {
    const drawn = elementOf(item);
    if (drawn && (!chosen.has(drawn) || gravity(item) > gravity(chosen.get(drawn)))) chosen.set(drawn, item);
  }
  return chosen;
}

// Diagram shows Graphviz's picture, whose ids are places in the graph: i3 is an instance, a_i3out0 its first
// output, and c5 a connection. The members of a bank share their elements, which show the one that is worst off.
export class Diagram {
  #nodes = new Map();
  #ports = [];
  #inputs = new Map();
  #stacked = {};
  #chosen;
  #graph;

  constructor(onChoose) {
    this.onChoose = onChoose;
  }

  async load(graph) {
    this.#graph = graph;
    this.#nodes = new Map();
    byId("diagram").replaceChildren();
    const { svg, missing, stacked = {} } = await get("diagram").catch((error) => ({ missing: error.message }));
    if (this.#graph !== graph) return;
    if (missing) {
      byId("diagram").append(element("p", { className: "note" }, `There is no diagram: ${missing}.`));
      return;
    }
    const picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
    for (const title of picture.querySelectorAll("title")) title.remove(); // they are only ids
    byId("diagram").append(picture);
    panAndZoom(picture);
    this.#stacked = stacked;
    this.#link(graph);
    this.choose(this.#chosen);
  }

  #find(id) {
    return byId(this.#stacked[id] ?? id);
  }

  #link(graph) {
    const writers = new Map(graph.connections.filter(({ from }) => !from.includes("/")).map(({ from, to }) => [to, from]));
    this.#ports = [];
    this.#inputs = new Map();
    graph.instances.forEach(({ path, inputs = [], outputs = [] }, i) => {
      this.#nodes.set(path, this.#find(`i${i}`));
      for (const [side, ports] of [["in", inputs], ["out", outputs]]) {
        ports.forEach((port, j) => {
          const cell = this.#find(`a_i${i}${side}${j}`);
          const own = joinPath(path, port.name);
          const writer = side === "out" ? own : writers.get(own);
          if (cell && side === "in") this.#inputs.set(own, cell);
          if (!cell || !writer || port.service) return;
          cell.classList.add("port");
          cell.onclick ??= () => this.onChoose(writer);
          this.#ports.push({ cell, writer });
        });
      }
    });
  }

  choose(path) {
    this.#chosen = path;
    const cells = new Set(this.#ports.filter(({ writer }) => writer === path).map(({ cell }) => cell));
    for (const { cell } of this.#ports) cell.classList.toggle("chosen", cells.has(cell));
  }

  show({ instances, connections, overdue }) {
    const late = new Set(Object.keys(overdue).map((path) => this.#inputs.get(path)));
    for (const cell of this.#inputs.values()) cell.classList.toggle("overdue", late.has(cell));
    for (const [node, { state }] of gravest(instances, ({ path }) => this.#nodes.get(path), ({ state }) => state)) {
      node.setAttribute("class", `node ${state}`);
    }
    for (const [edge, { health, rate }] of gravest(connections, ({ index }) => this.#find(`c${index}`), ({ health }) => health)) {
      edge.setAttribute("class", `edge ${health}`);
      const label = { stalled: "stalled", overdue: "overdue", down: "down", dropping: `${formatRate(rate)} ⚠` }[health];
      setText(edge.querySelector("text"), label ?? formatRate(rate));
    }
  }
}

function panAndZoom(svg) {
  const view = svg.viewBox.baseVal;
  const whole = { x: view.x, y: view.y, width: view.width, height: view.height };
  svg.onclick = (event) => event.preventDefault(); // ports are links only so that Graphviz gives them ids
  svg.ondragstart = svg.onclick;
  svg.ondblclick = () => Object.assign(view, whole);
  svg.onpointermove = (event) => {
    if (event.buttons !== 1) return;
    const scale = svg.getScreenCTM().a;
    view.x -= event.movementX / scale;
    view.y -= event.movementY / scale;
  };
  svg.onwheel = (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    const factor = 1.002 ** event.deltaY;
    Object.assign(view, {
      x: at.x - (at.x - view.x) * factor,
      y: at.y - (at.y - view.y) * factor,
      width: view.width * factor,
      height: view.height * factor,
    });
  };
}
