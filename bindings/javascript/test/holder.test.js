import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setImmediate as turn } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { Holder, verify } from "cairn-chain";
import { failure, nativeChain, root, seeded } from "./support.js";

const chain = { seed: seeded("holder"), length: 100, function: "keccak256,salt=01" };
const { link, values } = nativeChain(chain);

/** A row that changes only by compare-and-swap. `fault` fails a save before or after its write. */
function makeRow() {
  const row = {
    state: null,
    saves: 0,
    fault: null,
    async save(state, previous) {
      await turn();
      if (row.fault === "before") throw new Error("lost");
      if (String(previous) !== String(row.state)) return false;
      row.state = state;
      row.saves++;
      if (row.fault === "after") throw new Error("lost");
    },
  };
  return row;
}

const restored = ({ state, save }) => Holder.restore(state, { save });

async function started() {
  const row = makeRow();
  return { row, holder: await Holder.create({ ...chain, save: row.save }) };
}

const sample = (name) => readFileSync(join(root, `tests/data/${name}.state`));
const restoreSample = (name) => Holder.restore(sample(name), { save() {} });

/** With the checksum made right again. A gzip file ends in the CRC-32 and the size. */
function sealed(state) {
  const bytes = Buffer.from(state);
  bytes.writeUInt32BE(
    gzipSync(bytes.subarray(0, -4)).subarray(-8).readUInt32LE(),
    bytes.length - 4,
  );
  return bytes;
}

test("restored before every value, it releases the command's chain and then no more", async () => {
  const { row } = await started();
  for (const [spent, value] of values.entries()) {
    const holder = await restored(row);
    assert.deepEqual([holder.anchor, holder.remaining], [link, 100 - spent]);
    assert.equal(await holder.next(), value);
  }
  const holder = await restored(row);
  await assert.rejects(holder.next(), failure("exhausted"));
});

test("peek works to the end, so a crash after the last reserve loses nothing", async () => {
  const { row, holder } = await started();
  await holder.reserve(100);
  for (const each of [holder, await restored(row)]) {
    assert.deepEqual(await Promise.all(values.map((_, i) => each.peek(i + 1))), values);
    await assert.rejects(each.peek(101), failure("invalid"));
  }
});

test("with spent, the state is that of a Holder that has released so many", async () => {
  const { row, holder } = await started();
  for (let spent = 0; spent <= 100; spent++) {
    const other = makeRow();
    const { anchor, round, length } = await Holder.create({ ...chain, spent, save: other.save });
    assert.deepEqual([anchor, round, length, other.state], [link, spent, 100, row.state]);
    assert.equal(await holder.exportSeed(), chain.seed);
    if (spent < 100) await holder.next();
  }
  for (const more of [
    ...[-1, 0.5, 101, NaN, null, ""].map((spent) => ({ spent })),
    { spent: 1, seed: undefined },
  ])
    await assert.rejects(
      Holder.create({ ...chain, ...more, save() {} }),
      failure("invalid", /^spent/),
    );
});

test("save is told the anchor and the rounds, and 0 is no failure", async () => {
  const told = [];
  const save = (state, previous, spending) => (told.push(spending), 0);
  const holder = await Holder.create({ ...chain, spent: 7, save });
  await Promise.all([holder.next(), holder.reserve(5)]);
  assert.deepEqual(told, [
    { anchor: link, firstRound: 8, lastRound: 7 },
    { anchor: link, firstRound: 8, lastRound: 8 },
    { anchor: link, firstRound: 9, lastRound: 13 },
  ]);
});

test("without a seed, each chain is new", async () => {
  const [one, other] = await Promise.all([1, 2].map(() => Holder.create({ length: 3, save() {} })));
  assert.notEqual(one.anchor, other.anchor);
  assert.match(await verify(one.anchor, await one.reserve(3)), /^sha256:0:/);
});

test("no value leaves before its save has succeeded", async () => {
  const { row } = await started();
  let called, finish;
  const saving = new Promise((resolve) => (called = resolve));
  const holder = await Holder.restore(row.state, {
    save: () => new Promise((resolve) => called((finish = resolve))),
  });
  const next = holder.next();
  await saving;
  assert.equal(await Promise.race([next, turn("waiting")]), "waiting");
  assert.equal(holder.remaining, 100);
  finish();
  assert.equal(await next, values[0]);
});

test("calls at once are queued, and a batch takes one save", async () => {
  const { row, holder } = await started();
  const results = await Promise.all([
    holder.next(),
    holder.reserve(30),
    holder.peek(31),
    holder.next(),
  ]);
  assert.deepEqual(results, [values[0], values.slice(1, 31), values[30], values[31]]);
  await assert.rejects(holder.reserve(69), failure("exhausted"));
  assert.deepEqual([row.saves, holder.remaining], [4, 68]);
});

test("a failed save can waste a value, but never repeats one", async () => {
  const { row, holder } = await started();
  row.fault = "before";
  await assert.rejects(Holder.create({ ...chain, save: row.save }), /lost/);
  await assert.rejects(holder.reserve(5), /lost/);
  await assert.rejects(holder.peek(1), failure("invalid", /not been released/));
  row.fault = null;
  assert.equal(await holder.next(), values[0]);
  row.fault = "after";
  await assert.rejects(holder.next(), /lost/);
  row.fault = null;
  await assert.rejects(holder.next(), failure("system", /save returned false/));
  assert.equal(await (await restored(row)).next(), values[2]);
});

test("of two holders with one state, only one releases", async () => {
  const { row, holder } = await started();
  const results = await Promise.allSettled(
    [holder, await restored(row)].map((each) => each.next()),
  );
  assert.deepEqual(results.map(({ status }) => status).sort(), ["fulfilled", "rejected"]);
});

test("peek gives every spent round, and no other", async () => {
  const { row, holder } = await started();
  await holder.reserve(40);
  for (let round = 1; round <= 40; round++)
    assert.equal(await holder.peek(round), values[round - 1]);
  for (const round of [0, -1, 41, 100, 101, 0.5])
    await assert.rejects(holder.peek(round), failure("invalid"));
  assert.equal(row.saves, 2);
});

test("the caller may wipe the bytes that it gave or was given", async () => {
  const state = Buffer.from((await started()).row.state);
  const holder = await Holder.restore(state, {
    save: (...states) => states.forEach((each) => each.fill(0)),
  });
  state.fill(0);
  assert.deepEqual([await holder.next(), await holder.next()], values.slice(0, 2));
});

test("the state is as docs/formats.md says, and version 1 still opens", async () => {
  const { row, holder } = await started();
  await holder.reserve(10);
  const state = Buffer.from(row.state);
  assert.equal(state.toString("hex", 0, 5), "8943484c01");
  const end = 7 + state.readUInt16BE(5);
  assert.equal(state.toString("ascii", 7, end), link);
  assert.equal(state.readBigUInt64BE(end + 8), 90n);
  assert.equal(state.length, end + 28 + 7 * 32 + 4);
  assert.deepEqual(sealed(state), state);
  assert.deepEqual(await (await restoreSample("holder-1")).reserve(90), values.slice(10));
});

test("a spent state ends in the last value, and one without it still opens", async () => {
  const { row, holder } = await started();
  await holder.reserve(100);
  assert.deepEqual(Buffer.from(row.state), sample("holder-1-spent"));
  const [kept, bare] = ["holder-1-spent", "holder-1-spent-bare"].map(sample);
  assert.equal(kept.toString("hex").slice(0, -8), bare.toString("hex").slice(0, -8) + chain.seed);
  const earlier = await restoreSample("holder-1-spent-bare");
  assert.deepEqual([earlier.anchor, earlier.round], [link, 100]);
  await assert.rejects(earlier.peek(1), failure("exhausted", /seed/));
});

test("a state that is damaged, cut, foreign or newer is refused", async () => {
  const { row } = await started();
  const { state, save } = row;
  for (let i = 0; i < state.length; i++) {
    await assert.rejects(
      Holder.restore(state.with(i, state[i] ^ 1), { save }),
      failure(i < 4 ? "foreign" : "damaged"),
    );
    await assert.rejects(Holder.restore(state.subarray(0, i), { save }), failure("damaged"));
  }
  await assert.rejects(Holder.restore(sealed(state.with(4, 2)), { save }), failure("newer"));
  await assert.rejects(Holder.restore("text", { save }), failure("invalid", /Uint8Array/));
});

test("a Holder cannot be made without save", async () => {
  await assert.rejects(Holder.create(chain), failure("invalid", /save/));
  await assert.rejects(Holder.restore((await started()).row.state), failure("invalid", /save/));
  assert.throws(() => new Holder(), failure("invalid", /create/));
});
