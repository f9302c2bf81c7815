import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import {
  chownSync,
  linkSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import fs from "node:fs/promises";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { Holder } from "cairn-chain";
import { fileStore } from "cairn-chain/file";
import { raceAndKill } from "./sharing.js";
import { failure, native, temporaryFolder } from "./support.js";

const [OLD, A, B] = ["old", "a", "b"].map((text) => Buffer.from(text));
const newPath = (context) => join(temporaryFolder(context), "dice.state");

/** Calls `before` ahead of each operation on a name, and of each sync. */
function intercept(context, before) {
  for (const name of ["open", "readdir", "unlink", "readFile", "rename"]) {
    const real = fs[name];
    context.mock.method(fs, name, async (...args) => {
      await before(name);
      const result = await real(...args);
      if (name === "open")
        result.sync = async () => before(args[1] === "r" ? "sync folder" : "sync");
      return result;
    });
  }
}

const writers = new AsyncLocalStorage();

/** Lets `save` do `steps` operations, and stops it until `finish`. It may be `done` sooner. */
async function stopAfter(steps, save) {
  const writer = { done: false };
  let result;
  await new Promise((stopped) => {
    const step = () => steps-- === 0 && new Promise((go) => stopped((writer.go = go)));
    result = writers.run(step, save).finally(() => stopped((writer.done = true)));
  });
  return { done: writer.done, finish: () => (writer.go?.(), result) };
}

test("processes that race and are killed never repeat a value, and leave no litter", async (context) => {
  const path = newPath(context);
  await raceAndKill(
    fileStore(path),
    `import { fileStore } from "cairn-chain/file";
    const store = fileStore(${JSON.stringify(path)});`,
  );
  assert.deepEqual(readdirSync(dirname(path)), ["dice.state"]);
  assert.equal(statSync(path).mode & 0o777, 0o600);
});

test("wherever two writers are held up, exactly one succeeds", async (context) => {
  intercept(context, () => writers.getStore()?.());
  const path = newPath(context);
  const store = fileStore(path);
  async function race(previous, stepsOfA, stepsOfB) {
    await (previous ? fs.writeFile(path, previous) : fs.rm(path, { force: true }));
    const a = await stopAfter(stepsOfA, () => store.save(A, previous));
    const b = await stopAfter(stepsOfB, () => store.save(B, previous));
    const [aWon, bWon] = [await a.finish(), await b.finish()];
    assert.notEqual(aWon, bWon, `after ${stepsOfA} and ${stepsOfB} steps`);
    assert.deepEqual(await store.load(), aWon ? A : B);
    return { a, b };
  }
  // A writer that stays stopped until the other is done is as good as killed.
  for (const previous of [null, OLD]) {
    for (let i = 0, last; !last?.a.done; i++) {
      let j = 0;
      do last = await race(previous, i, j++);
      while (!last.b.done);
      assert.ok(j > 4);
    }
  }
});

test("a state is synced before it is in place, and its name before it is used", async (context) => {
  const steps = [];
  intercept(context, (name) => /sync|rename/.test(name) && steps.push(name));
  const store = fileStore(newPath(context));
  await store.save(A, null);
  assert.deepEqual(steps.splice(0), ["sync", "rename", "sync folder"]);
  await store.load();
  assert.deepEqual(steps, ["sync folder"]);
});

test("a failure at any step releases nothing, and the Holder goes on", async (context) => {
  let stepsLeft = Infinity;
  intercept(context, (name) => {
    if (name !== "unlink" && stepsLeft-- === 0) throw new Error("the disk is full");
  });
  const path = newPath(context);
  const holder = await Holder.open(fileStore(path), { length: 50 });
  for (let steps = 0; steps < 7; steps++) {
    stepsLeft = steps;
    await assert.rejects(holder.next(), failure("system", /dice.state: the disk is full/));
    assert.deepEqual(readdirSync(dirname(path)), ["dice.state"]);
    assert.equal(await holder.next(), await holder.peek(holder.round));
  }
});

test("a symbolic link shares the file, and neighbours are left alone", async (context) => {
  const path = newPath(context);
  symlinkSync(path, `${path}.link`);
  await assert.rejects(fileStore(`${path}.link`).save(A, null), failure("system", /ENOENT/));
  const neighbours = [`${path}.draft`, `${path}2.${crypto.randomUUID()}.draft`];
  for (const name of neighbours) writeFileSync(name, OLD);
  await fileStore(path).save(A, null);
  await fileStore(`${path}.link`).save(B, A);
  assert.deepEqual(
    [path, ...neighbours].map((name) => readFileSync(name)),
    [B, OLD, OLD],
  );
});

test("what is not a Holder's state is refused, and never overwritten", async (context) => {
  const path = newPath(context);
  const open = (name) => Holder.open(fileStore(name), { length: 5 });
  native(["init", path, "--length", "5"]);
  for (const [content, error] of [
    [readFileSync(path), failure("foreign", /chain file/)],
    [Buffer.alloc(0), failure("damaged", /cut short/)],
    [Buffer.alloc(2 << 20), failure("foreign", /dice.state is not/)],
  ]) {
    writeFileSync(path, content);
    await assert.rejects(open(path), error);
    assert.ok(readFileSync(path).equals(content));
  }
  await assert.rejects(open(dirname(path)), failure("foreign", /is not a file/));
  await assert.rejects(open(`${path}s/dice.state`), failure("system", /ENOENT/));
  assert.throws(() => fileStore(), failure("invalid", /path/));
});

test("a file with two hard links releases nothing by either", async (context) => {
  const path = newPath(context);
  const holder = await Holder.open(fileStore(path), { length: 5 });
  linkSync(path, `${path}2`);
  await assert.rejects(holder.next(), failure("invalid", /hard link/));
  await assert.rejects(Holder.open(fileStore(`${path}2`)), failure("invalid", /hard link/));
  await fs.unlink(`${path}2`);
  assert.equal(await holder.next(), await holder.peek(1));
});

const skip = process.getuid() !== 0 && "only root can give a file away";
test("a save by root leaves the file to its owner", { skip }, async (context) => {
  const path = newPath(context);
  const holder = await Holder.open(fileStore(path), { length: 5 });
  chownSync(path, 65534, 65533);
  await holder.next();
  const { uid, gid, mode } = statSync(path);
  assert.deepEqual([uid, gid, mode & 0o777], [65534, 65533, 0o600]);
});
