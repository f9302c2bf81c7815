// A Holder on a store.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Holder, verify } from "cairn-chain";
import { failure, seeded } from "./support.js";

const kind = { length: 20, function: "keccak256,salt=01" };

function makeStore() {
  const store = {
    state: null,
    load: async () => store.state,
    async save(state, previous) {
      if (String(previous) !== String(store.state)) return false;
      store.state = state;
      return true;
    },
  };
  return store;
}

test("Holders that share a store share one chain, and each value goes to one", async () => {
  const store = makeStore();
  const holders = await Promise.all([1, 2, 3].map(() => Holder.open(store, kind)));
  const batches = await Promise.all(holders.flatMap((each) => [each.reserve(4), each.reserve(2)]));
  const late = await Holder.open(store);
  const spent = await Promise.all(Array.from({ length: 18 }, (_, i) => late.peek(i + 1)));
  assert.deepEqual(batches.flat().sort(), spent.toSorted());
  assert.match(await verify(holders[2].anchor, spent), /^keccak256,salt=01:2:/);
  await late.next();
  assert.equal(await holders[0].peek(19), await late.peek(19));
  await assert.rejects(holders[0].peek(20), failure("invalid", /not been released/));
  await assert.rejects(holders[1].reserve(2), failure("exhausted", /has 1$/));
});

test("open makes a chain only in an empty store, and only given a length", async () => {
  const store = makeStore();
  await assert.rejects(Holder.open(store), failure("invalid", /empty/));
  const { anchor } = await Holder.open(store, kind);
  for (const same of [kind, { length: 20 }, { function: "keccak256,salt=0x01" }])
    assert.equal((await Holder.open(store, same)).anchor, anchor);
  for (const other of [{ length: 21 }, { function: "keccak256" }])
    await assert.rejects(
      Holder.open(store, other),
      failure("foreign", /salt=01:20, not keccak256/),
    );
  await assert.rejects(Holder.create({ ...kind, save: store.save }), failure("system", /already/));
  await assert.rejects(Holder.open({ ...kind, store }), failure("invalid", /needs a store/));
});

test("open refuses a seed, with which a lost store would start again", async () => {
  for (const more of [{ seed: seeded("open") }, { spent: 5 }])
    await assert.rejects(
      Holder.open(makeStore(), { ...kind, ...more }),
      failure("invalid", /create/),
    );
});

test("a store that goes back, is emptied or has another chain releases nothing", async () => {
  const [store, other] = [makeStore(), makeStore()];
  const holder = await Holder.open(store, kind);
  const backup = store.state;
  await holder.reserve(2);
  await (await Holder.open(other, kind)).reserve(5);
  for (const [state, error] of [
    [backup, failure("damaged", /from round 2 to 0/)],
    [null, failure("foreign")],
    [other.state, failure("foreign")],
  ]) {
    store.state = state;
    await assert.rejects(holder.next(), error);
    assert.deepEqual([store.state, holder.round], [state, 2]);
  }
});

test("a store's save succeeds only by giving true", async () => {
  const store = makeStore();
  const { load, save } = store;
  await Holder.open(store, { length: 2000 });
  const nextWith = async (save) => (await Holder.open({ load, save })).next();
  for (const answer of [0, 1, undefined, { rowCount: 0 }])
    await assert.rejects(
      nextWith(() => answer),
      failure("invalid", /true or false/),
    );
  await assert.rejects(
    nextWith(() => false),
    failure("system", /returned false/),
  );
  await assert.rejects(
    nextWith(async (...args) => !(await save(...args))),
    failure("system", /1000 times/),
  );
  await assert.rejects(
    Holder.open({ load: () => null, save: () => false }, kind),
    failure("system", /empty/),
  );
});

test("a Holder that has seen its store go back stays failed, even once that catches up", async () => {
  const store = makeStore();
  const holder = await Holder.open(store, kind);
  const backup = store.state;
  await holder.reserve(2);
  store.state = backup;
  const other = await Holder.open(store);
  for (let round = 0; round < 4; round++) {
    await assert.rejects(holder.next(), failure("damaged", /from round 2 to 0/));
    await other.next();
  }
});
