// What a call leaves in WebAssembly's memory.
import assert from "node:assert/strict";
import { test } from "node:test";
import { anchor, Holder, reverse } from "cairn-chain";
import { collect, failure, seeded } from "./support.js";

const memories = [];
let firstSize;
WebAssembly.Instance = class extends WebAssembly.Instance {
  constructor(...args) {
    super(...args);
    memories.push(this.exports.memory);
    firstSize = this.exports.memory.buffer.byteLength;
  }
};

const chain = { seed: seeded("wipe"), length: 1000 };

/** As text or as bytes. */
const isInMemory = (hex) =>
  memories.some(({ buffer }) =>
    ["ascii", "hex"].some((encoding) => Buffer.from(buffer).includes(hex, encoding)),
  );

test("a reversal's secrets are gone once it is left, from memory that has grown too", async () => {
  const values = reverse({ ...chain, length: 1e6 });
  await values.next();
  const grown = new Uint8Array(memories.at(-1).buffer, firstSize);
  assert.ok(isInMemory(chain.seed) && grown.some(Boolean));
  await values.return();
  assert.ok(!isInMemory(chain.seed) && !grown.some(Boolean));
});

test("no call leaves the seed behind, however it ends", async () => {
  let holder;
  const controller = new AbortController();
  const stopped = { length: 1e12, signal: controller.signal, onProgress: () => controller.abort() };
  const calls = {
    anchor: () => anchor(chain),
    reverse: () => collect(reverse(chain)),
    create: async () => (holder = await Holder.create({ ...chain, save() {} })),
    next: () => holder.next(),
    peek: () => holder.peek(1),
    refused: () => assert.rejects(anchor({ ...chain, function: "md5" }), failure("invalid")),
    stopped: () => assert.rejects(anchor({ ...chain, ...stopped }), { name: "AbortError" }),
  };
  for (const [name, call] of Object.entries(calls)) {
    await call();
    assert.ok(!isInMemory(chain.seed), name);
  }
});
