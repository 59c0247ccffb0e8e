import { get, parseExactly, sleep, Stream } from "./api.js";
import { Diagram } from "./diagram.js";
import { byId, element, setText } from "./dom.js";
import { joinPath } from "./format.js";
import { Machines } from "./machines.js";
import { TopView } from "./map.js";
import { Params } from "./params.js";
import { Plots } from "./plots.js";
import { showConnections, showGoals, showInstances, showOverdue, showROS } from "./tables.js";
import { ValueView } from "./value.js";

const diagram = new Diagram(choosePort);
const machines = new Machines();
const map = new TopView(followDrawn);
const plots = new Plots(followDrawn);
const params = new Params();
const value = new ValueView((series) => plots.add(series));
const valueStream = new Stream("100ms", (line) => value.show(parseExactly(line)));
const drawnStream = new Stream("20ms", (line) => {
  const sample = JSON.parse(line);
  plots.take(sample);
  map.take(sample);
});
const transformStream = new Stream("0s", (line) => map.takeTransforms(JSON.parse(line)));

// outputs maps the path of each leaf's output to its type.
let outputs = new Map();
let run;

// The address holds what is chosen, so that it outlives a reload and can be bookmarked.
const chosen = new URLSearchParams(location.hash.slice(1));
const remember = () => history.replaceState(null, "", `#${chosen}`);

function choosePort(path) {
  byId("port").value = path;
  chosen.set("port", path);
  remember();
  diagram.choose(path);
  value.reset(path, outputs.get(path));
  valueStream.watch([path]);
}

function followDrawn() {
  chosen.delete("plot");
  for (const name of plots.names()) chosen.append("plot", name);
  remember();
  drawnStream.watch(plots.ports(), map.ports());
  transformStream.watch([], map.transformPorts());
}

function load(graph) {
  document.title = `${graph.name} · robogen monitor`;
  setText(byId("name"), graph.name);
  const leaves = graph.instances.filter((instance) => !instance.composite);
  outputs = new Map(leaves.flatMap(({ path, outputs = [] }) =>
    outputs.filter((port) => !port.service).map((port) => [joinPath(path, port.name), port.type])));
  byId("port").replaceChildren(new Option("Choose an output", ""), ...[...outputs.keys()].map((path) => new Option(path, path)));
  byId("port").firstChild.disabled = true;
  value.types = graph.types;
  diagram.load(graph);
  machines.load(graph);
  map.load(outputs, graph.frames);
  plots.load(chosen.getAll("plot"), outputs);
  followDrawn();
  if (outputs.has(chosen.get("port"))) {
    choosePort(chosen.get("port"));
  } else {
    value.reset();
    valueStream.watch([]);
  }
}

function showStatus(problem, state = {}) {
  document.body.classList.toggle("offline", Boolean(problem));
  setText(Object.assign(byId("status"), { className: `badge ${problem ? "gone" : "up"}` }), problem ? "waiting" : "live");
  showOverdue(state.overdue ?? {});
  setText(byId("address"), problem ?? state.address);
  byId("processes").replaceChildren(...(state.processes ?? []).map(({ name, up }) =>
    element("span", { className: `badge ${up ? "up" : "gone"}` }, up ? name : `${name} is down`)));
}

async function refresh() {
  const asked = performance.now();
  const state = await get("state");
  if (state.run !== run) {
    load(await get("api/graph"));
    run = state.run;
  }
  showStatus(undefined, state);
  diagram.show(state);
  machines.show(state);
  showInstances(state.instances);
  showConnections(state.connections);
  showGoals(state.instances);
  showROS(state.ros2 ?? []);
  params.show(state.params, asked);
}

byId("port").onchange = (event) => choosePort(event.target.value);
for (;; await sleep(500)) {
  if (!document.hidden) await refresh().catch((error) => showStatus(error.message));
}
