// The clock is a counter here, so that a busy machine changes no result.
import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { test } from "node:test";
import { anchor, audit, Holder, outcomes, reverse, verify } from "cairn-chain";
import { collect, nativeChain, seeded } from "./support.js";

let now = 0;
performance.now = () => ++now;

const chain = { seed: seeded("turns"), length: 100_000 };
const { link, values } = nativeChain(chain);
const text = values.join("\n");
const save = () => {};
const spent = await Holder.create({ ...chain, save });
await spent.reserve(chain.length - 1);

// Each takes at least as many hashes as the chain has values.
const jobs = {
  anchor: (options) => anchor({ ...chain, ...options }),
  reverse: (options) => reverse({ ...chain, ...options }).next(),
  "verify of a list": (options) => verify(link, values, options),
  "verify across a gap": (options) => verify(link, chain.seed, options),
  "audit of a list": (options) => audit(link, text, options),
  "audit across a gap": (options) => audit(link, chain.seed, options),
  outcomes: (options) =>
    outcomes(chain.seed, { salt: "s", formula: "bustabit", count: chain.length, ...options }),
  create: (options) => Holder.create({ ...chain, ...options, save }),
  reserve: async (options) => (await Holder.create({ ...chain, save })).reserve(20_000, options),
  peek: (options) => spent.peek(1, options),
};

/** The most milliseconds of the clock between two turns of the event loop, and how many turns. */
async function watchTurns(work) {
  const seen = { longest: 0, turns: 0 };
  let last = now;
  const look = () => {
    seen.longest = Math.max(seen.longest, now - last);
    seen.turns++;
    last = now;
  };
  let next = setImmediate(function turn() {
    look();
    next = setImmediate(turn);
  });
  await work().finally(() => clearImmediate(next));
  look();
  return seen;
}

for (const [name, job] of Object.entries(jobs)) {
  test(`${name} gives the event loop turns, and reports progress`, async () => {
    const reports = [];
    const start = now;
    const { longest, turns } = await watchTurns(() =>
      job({ onProgress: (progress) => reports.push(progress) }),
    );
    assert.ok(longest <= 20, `${longest} ms`);
    assert.ok(turns >= 4 && reports.length >= 4);
    // The slowest function takes 5 ms for so many hashes.
    assert.ok(chain.length / (now - start) <= 5000, "it looks at the clock too seldom");
    assert.ok(reports.every(({ done, total }) => done >= 0 && done <= total));
    assert.ok(reports.some(({ done }) => done > 0));
  });

  test(`${name} obeys a signal, before it starts and on the way`, async () => {
    const reason = new Error("enough");
    await assert.rejects(job({ signal: AbortSignal.abort(reason) }), reason);
    const controller = new AbortController();
    let reports = 0;
    const onProgress = () => ++reports === 3 && controller.abort(reason);
    await assert.rejects(job({ signal: controller.signal, onProgress }), reason);
    assert.equal(reports, 3);
    assert.equal(await verify(link, values[0]), `sha256:99999:${values[0]}`);
  });
}

test("many calls at once, and a loop over reverse, give turns too", async () => {
  const many = () => Promise.all(Array.from({ length: 300 }, () => verify(link, values[2000])));
  assert.ok((await watchTurns(many)).longest <= 20);
  assert.ok((await watchTurns(() => collect(reverse({ ...chain, length: 1000 })))).longest <= 20);
});

test("a signal ends the wait for a stream that has stalled", async () => {
  let cancelled = false;
  const stream = new ReadableStream({ cancel: () => void (cancelled = true) });
  for (const job of [
    (signal) => audit(link, stream, { signal }),
    (signal) => verify(link, new Readable({ read() {} }), { signal }),
  ]) {
    const controller = new AbortController();
    setTimeout(() => controller.abort(), 200);
    await assert.rejects(job(controller.signal), { name: "AbortError" });
  }
  assert.ok(cancelled);
});
