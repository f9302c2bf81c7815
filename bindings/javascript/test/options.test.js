import assert from "node:assert/strict";
import { test } from "node:test";
import { anchor, Holder, reverse, sqlStore, verify } from "cairn-chain";
import { collect, nativeChain, seeded } from "./support.js";

const chain = { seed: seeded("options"), length: 20 };
const { link, values } = nativeChain(chain);
const work = { onProgress() {}, signal: new AbortController().signal };
let state;
const save = (saved) => Boolean((state = saved));
const holder = await Holder.create({ ...chain, save });

// Each with all the options that it knows.
const CALLS = {
  anchor: (more) => anchor({ ...chain, function: "sha256", ...work, ...more }),
  reverse: (more) => collect(reverse({ ...chain, function: "sha256", ...work, ...more })),
  verify: (more) => verify(link, values, { window: 5, ...work, ...more }),
  "Holder.create": (more) =>
    Holder.create({ ...chain, function: "sha256", spent: 1, save, ...work, ...more }),
  "Holder.restore": (more) => Holder.restore(state, { save, ...more }),
  "Holder.open": (more) =>
    Holder.open({ load: () => state, save }, { length: 20, function: "sha256", ...work, ...more }),
  reserve: (more) => holder.reserve(1, { ...work, ...more }),
  peek: (more) => holder.peek(1, { ...work, ...more }),
  sqlStore: (more) => sqlStore(() => [], "dice", { table: "chains", ...more }),
};

function watchWarnings(context) {
  const { mock } = context.mock.method(console, "warn", () => {});
  return () => mock.calls.map((call) => call.arguments[0]);
}

for (const [name, call] of Object.entries(CALLS)) {
  test(`${name} warns once of an unknown option, without its value, and goes on`, async (context) => {
    const warnings = watchWarnings(context);
    await call({});
    assert.deepEqual(warnings(), []);
    for (let i = 0; i < 2; i++) await call({ algorithm: "keccak256" });
    assert.equal(warnings().length, 1);
    assert.ok(warnings()[0].includes(`${name} ignores the unknown option 'algorithm'; it takes `));
    assert.doesNotMatch(warnings()[0], /keccak256/);
  });
}

test("a number in place of the options is warned of", async (context) => {
  const warnings = watchWarnings(context);
  await verify(link, values, 5);
  assert.match(warnings().join(), /verify ignores a number/);
});
