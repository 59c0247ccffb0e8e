// node viewer.mjs URL SUBPROTOCOL
// Watches the rover through Foxglove's own client, and decodes with the schemas that the server advertises.
import assert from "node:assert/strict";
import rosmsg from "@foxglove/rosmsg";
import serialization from "@foxglove/rosmsg2-serialization";
import protocol from "@foxglove/ws-protocol";
import WebSocket from "ws";

const [url, subprotocol] = process.argv.slice(2);
const ws = new WebSocket(url, [subprotocol], { origin: "https://app.foxglove.dev" });
const client = new protocol.FoxgloveClient({ ws });
client.on("error", (error) => assert.fail(error));
client.on("status", ({ message }) => assert.fail(message));
const next = (event, wanted = () => true) => new Promise((resolve) => client.on(event, (value) => wanted(value) && resolve(value)));

const [info, channels, time] = await Promise.all([next("serverInfo"), next("advertise"), next("time")]);
assert.equal(ws.protocol, subprotocol);
assert.deepEqual(info.capabilities, ["time", "parameters"]);
const readers = new Map(channels.map(({ topic, schema }) => [topic, new serialization.MessageReader(rosmsg.parse(schema, { ros2: true }))]));

async function first(topic, schemaName) {
  const channel = channels.find((one) => one.topic === topic);
  assert.equal(channel.schemaName, schemaName);
  const id = client.subscribe(channel.id);
  const { timestamp, data } = await next("message", (message) => message.subscriptionId === id);
  client.unsubscribe(id);
  assert(Math.abs(Number(timestamp - time.timestamp)) < 120e9, "stamps and the time are on one clock");
  return readers.get(topic).readMessage(data);
}

const scan = await first("/sim/sensors/laser/scan", "sensor_msgs/msg/LaserScan");
assert(scan.ranges.length > 100 && scan.ranges.some((range) => range > 0.5 && range < 2));
const route = await first("/mission/route", "nav_msgs/msg/Path"); // latched, and written before we came
assert.deepEqual(route.poses.at(-1).pose.position, { x: 7, y: 5, z: 0 });
const progress = await first("/autonomy/controller/progress", "rover_msgs/msg/Progress");
assert(progress.remaining >= 0 && progress.pose.x > 0);
const fixed = await first("/tf_static", "tf2_msgs/msg/TFMessage");
const { header, transform } = fixed.transforms.find((one) => one.child_frame_id === "lens");
assert.deepEqual([header.frame_id, transform.translation, transform.rotation.z], ["base_link", { x: 0.2, y: 0, z: 0.3 }, 1]);

const noise = { name: "sim.sensors.laser.noise", value: 0.02, type: "float64" };
client.setParameters([noise], "set");
assert.deepEqual((await next("parameterValues", ({ id }) => id === "set")).parameters, [noise]);
client.close();
