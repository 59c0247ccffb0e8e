import { byId, fillRows, setText } from "./dom.js";
import { formatNanos, formatRate } from "./format.js";

const count = (n) => [n, n > 0 ? "number dropping" : "number quiet"];

const maxRefusals = 5;

function describeRefusals(refused) {
  const commonest = refused.toSorted((a, b) => b.count - a.count).slice(0, maxRefusals);
  return commonest.map(({ frame, reason, count: n }) => `${n} refused for the frame "${frame}": ${reason}`);
}

export function showInstances(instances) {
  fillRows(byId("instances"), instances.flatMap((instance) => {
    const { callbacks = [], process, restarts, last_error: lastError, refused_transforms: refused = [] } = instance;
    const column = (text) => callbacks.map(text).join("\n");
    const row = [
      [process ? `${instance.path} (${process})` : instance.path],
      [restarts > 0 ? `${instance.state}, restarted ${restarts}×` : instance.state, instance.state],
      [formatRate(instance.rate), "number"],
      [column((callback) => callback.name), "quiet"],
      [column((callback) => formatNanos(callback.total_ns / callback.calls)), "number"],
      [column((callback) => formatNanos(callback.max_ns)), "number"],
      count(instance.missed_ticks),
      count(instance.missed_deadlines),
      count(instance.errors),
    ];
    const problems = [lastError, ...describeRefusals(refused)].filter(Boolean);
    return [row, ...problems.map((problem) => [[problem, "problem", row.length]])];
  }));
}

const byReason = ({ reasons = {} }) => Object.entries(reasons).map(([reason, n]) => `${n} ${reason}`).join("\n") || 0;

export function showConnections(connections) {
  fillRows(byId("connections"), connections.map(({ from, to, health, rate, queued, lost, skipped }) => [
    [from],
    [to],
    [health, health],
    [formatRate(rate), "number"],
    [queued, "number"],
    [byReason(lost), lost.total > 0 ? "dropping" : "quiet"],
    [byReason(skipped), "quiet"],
  ]));
}

export function showGoals(instances) {
  const rows = instances.flatMap(({ path, goals = [] }) => goals.map(({ port, provided, open, ended = {}, dropped_feedback: dropped }) => [
    [`${path}.${port}`],
    [provided ? "provider" : "caller", "quiet"],
    [open, open > 0 ? "number" : "number quiet"],
    [byReason({ reasons: ended }), ended.lost > 0 ? "dropping" : ""],
    [dropped, "number quiet"],
  ]));
  byId("goals-panel").hidden = rows.length === 0;
  fillRows(byId("goals"), rows);
}

export function showROS(nodes) {
  byId("ros-panel").hidden = nodes.length === 0;
  setText(byId("ros-nodes"), nodes.map(({ name, domain, malformed, refused }) =>
    `${name} in domain ${domain}, malformed packets: ${malformed}, refused for lack of room: ${refused}`).join("; "));
  fillRows(byId("ros"), nodes.flatMap(({ connections }) => connections).flatMap((connection) => {
    const { name, role, ports = [], type, qos = "", peers = [], passed, dropped, findings = [] } = connection;
    const row = [
      [name],
      [role.replace("_", " "), "quiet"],
      [ports.join("\n")],
      [type, "quiet"],
      [qos, "quiet"],
      [peers.join("\n") || "none", peers.length > 0 ? "" : "quiet"],
      [passed, "number"],
      [byReason({ reasons: dropped }), dropped ? "" : "quiet"],
    ];
    return [row, ...findings.map(({ problem, cure }) => [[`${problem}; ${cure}`, "problem", row.length]])];
  }));
}

// showOverdue takes the deadline of each input that is missing it, by path.
export function showOverdue(overdue) {
  const lines = Object.entries(overdue).map(([path, deadline]) =>
    `${path} is overdue: no sample within its deadline of ${formatNanos(deadline)}`);
  setText(byId("overdue"), lines.join("\n"));
}
