// node check.mjs OURS.mcap LITTLE.mcap BIG.mcap
// Reads robogen's recording by its index and checks every field, then writes the same samples in both byte orders.
import assert from "node:assert/strict";
import fs from "node:fs";
import cdr from "@foxglove/cdr";
import rosmsg from "@foxglove/rosmsg";
import serialization from "@foxglove/rosmsg2-serialization";
import { McapIndexedReader, McapStreamReader, McapWriter } from "@mcap/core";
import { decompress } from "fzstd";
import { count, everything } from "./samples.mjs";

const [ours, little, big] = process.argv.slice(2);
const bytes = new Uint8Array(fs.readFileSync(ours));
const decompressHandlers = { zstd: (data) => decompress(data) };
const definitions = (schema) => rosmsg.parse(new TextDecoder().decode(schema.data), { ros2: true });

// The stream reader checks the CRCs of the chunks, and the indexed one that of the summary.
const stream = new McapStreamReader({ decompressHandlers, validateCrcs: true });
stream.append(bytes);
while (stream.nextRecord());
assert(stream.done());

const readable = { size: async () => BigInt(bytes.length), read: async (at, size) => bytes.subarray(Number(at), Number(at + size)) };
const reader = await McapIndexedReader.Initialize({ readable, decompressHandlers });
assert.equal(reader.header.profile, "ros2");
const topics = {};
let total = 0n;
for await (const message of reader.readMessages({ validateCrcs: true })) {
  const channel = reader.channelsById.get(message.channelId);
  const decoder = new serialization.MessageReader(definitions(reader.schemasById.get(channel.schemaId)));
  (topics[channel.topic] ??= []).push(decoder.readMessage(message.data));
  total++;
}
const each = (make) => Array.from({ length: count }, (_, n) => make(n));
const plain = (value) => JSON.stringify(value, (_, v) => (ArrayBuffer.isView(v) ? [...v] : typeof v === "object" ? v : `${typeof v} ${v}`));
assert.equal(plain(topics["/sampler/everything"]), plain(each(everything)));
assert.deepEqual(topics["/sampler/nothing"], each(() => ({})));
assert.deepEqual(topics["/sampler/number"], each((n) => ({ data: n / 4 })));
assert.deepEqual(topics["/sampler/words"], each(() => ({ data: ["=1+1", "désirée 速度"] })));
assert.deepEqual(topics["/_robogen/activations"].at(-1).instance, "checker");
assert.equal(reader.statistics.messageCount, total);

// MessageWriter writes only little-endian, so this walks the definitions over Foxglove's CDR writer.
function bigEndian(all, value) {
  const w = new cdr.CdrWriter({ kind: cdr.EncapsulationKind.CDR_BE });
  const one = (field, v) => {
    if (field.isComplex) struct(all.find((d) => d.name === field.type), v);
    else if (field.type === "time" || field.type === "duration") w.int32(v.sec).uint32(v.nanosec);
    else if (field.type === "bool") w.uint8(Number(v));
    else w[field.type](v);
  };
  const struct = (definition, v) => {
    const fields = definition.definitions.filter((field) => !field.isConstant);
    if (fields.length === 0) w.uint8(0);
    for (const field of fields) {
      if (field.isArray && field.arrayLength === undefined) w.sequenceLength(v[field.name].length);
      for (const item of field.isArray ? v[field.name] : [v[field.name]]) one(field, item);
    }
  };
  struct(all[0], value);
  return w.data;
}

async function write(path, encode) {
  const parts = [];
  let size = 0n;
  const writable = { position: () => size, write: async (data) => { parts.push(data.slice()); size += BigInt(data.length); } };
  const writer = new McapWriter({ writable });
  await writer.start({ profile: "ros2", library: "interop" });
  for (const [name, make] of [["everything", everything], ["nothing", () => ({})]]) {
    const schema = reader.schemasById.get([...reader.channelsById.values()].find((c) => c.topic === `/sampler/${name}`).schemaId);
    const channelId = await writer.registerChannel({ schemaId: await writer.registerSchema(schema), topic: `/${name}`, messageEncoding: "cdr", metadata: new Map() });
    for (let n = 0; n < count; n++) {
      await writer.addMessage({ channelId, sequence: n, logTime: BigInt(n), publishTime: BigInt(n), data: encode(definitions(schema), make(n)) });
    }
  }
  await writer.end();
  fs.writeFileSync(path, Buffer.concat(parts));
}
await write(little, (all, value) => new serialization.MessageWriter(all).writeMessage(value));
await write(big, bigEndian);
