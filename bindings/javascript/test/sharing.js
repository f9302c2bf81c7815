// What every store must do with processes that race and are killed.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { audit, Holder } from "cairn-chain";
import { root } from "./support.js";

const [RACERS, LIVES, LENGTH] = [3, 4, 100_000];

/** Runs a process until it has shown `count` values, and kills it in the middle of more. */
async function live(setUp, count, ready) {
  const program = `
    import { once } from "node:events";
    import { writeSync } from "node:fs";
    import { Holder } from "cairn-chain";
    ${setUp}
    writeSync(1, "ready\\n");
    await once(process.stdin, "data");
    const holder = await Holder.open(store, { length: ${LENGTH} });
    for (;;) writeSync(1, holder.anchor + " " + (await holder.next()) + "\\n");`;
  const child = spawn(process.execPath, ["--input-type=module", "--eval", program], {
    cwd: root,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const exit = once(child, "exit");
  const shown = [];
  for await (const line of createInterface(child.stdout)) {
    if (line === "ready") void ready().then(() => child.stdin.write("\n"));
    else if (shown.push(line.split(" ")) === count)
      void sleep(Math.random() * 10).then(() => child.kill("SIGKILL"));
  }
  assert.deepEqual(await exit, [null, "SIGKILL"]);
  return shown;
}

/** `setUp` is code that defines a `store` in the same place as this one, which is empty. */
export async function raceAndKill(store, setUp) {
  // The first processes start together, and so race to make the chain too.
  let waiting = 0;
  let start;
  const started = new Promise((resolve) => (start = resolve));
  const ready = () => (++waiting === RACERS && start(), started);
  async function racer() {
    const shown = [];
    for (let life = 0; life < LIVES; life++) shown.push(...(await live(setUp, 15, ready)));
    return shown;
  }
  const shown = (await Promise.all(Array.from({ length: RACERS }, racer))).flat();

  const holder = await Holder.open(store);
  assert.deepEqual(new Set(shown.map(([anchor]) => anchor)), new Set([holder.anchor]));
  const values = [...shown.map(([, value]) => value), await holder.next()];
  assert.equal(new Set(values).size, values.length, "a value came twice");
  assert.ok(holder.round - values.length <= RACERS * LIVES, "a kill wasted more than one value");
  const report = await audit(holder.anchor, values.join("\n"));
  assert.deepEqual([report.proved, report.last_round], [true, holder.round]);
}
