import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import * as cairn from "cairn-chain";
import { anchor, audit, reverse, verify } from "cairn-chain";
import { collect, failure, native, nativeChain, seeded } from "./support.js";

const WIDTHS = {
  sha256: 32,
  sha512: 64,
  keccak256: 32,
  "sha3-256": 32,
  "sha256-hex": 32,
  "sha512-hex": 64,
  md5: 16,
};
const chain = { seed: seeded("chain"), length: 600 };
const { link, values } = nativeChain(chain);

async function matchesNative(name, width, length) {
  const options = { function: name, seed: seeded(name, width), length };
  const expected = nativeChain(options);
  assert.equal(await anchor(options), expected.link);
  assert.deepEqual(await collect(reverse(options)), expected.values, name);
  assert.equal(
    await verify(expected.link, expected.values),
    expected.link.replace(/:.*/, `:0:${options.seed}`),
  );
  assert.equal((await audit(expected.link, expected.values.join("\n"))).values, length, name);
}

test("the package exports these and no more", () => {
  assert.deepEqual(Object.keys(cairn), [
    "CairnError",
    "Holder",
    "anchor",
    "audit",
    "outcomes",
    "reverse",
    "sqlStore",
    "verify",
  ]);
});

test("every function equals the command's, or is refused by name", async () => {
  const unknown = await anchor({ ...chain, function: "whirlpool" }).catch((error) => error.message);
  assert.ok(
    native(
      ["anchor", "--function", "whirlpool", "--length", "1", "--seed-file", "-"],
      "",
    ).stderr.includes(unknown),
  );
  const names = unknown.split("there are ")[1].split(", ");
  assert.deepEqual(names.filter((name) => WIDTHS[name]).sort(), Object.keys(WIDTHS).sort());
  for (const name of names) {
    if (WIDTHS[name])
      for (const length of [1, 2, 7, 3001]) await matchesNative(name, WIDTHS[name], length);
    else
      await assert.rejects(
        anchor({ ...chain, function: name }),
        failure("invalid", new RegExp(`^${name} is not in`)),
      );
  }
});

test("options equal the command's, on both sides of a block's end", async () => {
  for (const base of ["sha256", "sha512", "keccak256", "sha3-256"]) {
    for (const [cut, prefix, salt] of [
      [16, 0, 0],
      [0, 1, 0],
      [0, 23, 0],
      [0, 24, 0],
      [0, 47, 0],
      [0, 48, 0],
      [0, 64, 0],
      [0, 0, 5],
      [11, 64, 31],
      [0, 64, 32],
    ]) {
      const options = [
        cut && `bytes=${cut}`,
        prefix && `prefix=${seeded("p", prefix)}`,
        salt && `salt=${seeded("s", salt)}`,
      ];
      await matchesNative([base, ...options.filter(Boolean)].join(), cut || WIDTHS[base], 1100);
    }
  }
});

test("chains that are suspended side by side stay apart", async () => {
  const chains = ["a", "b", "c"].map((label) => ({ seed: seeded(label), length: 100_003 }));
  const results = await Promise.all(chains.map((options) => collect(reverse(options))));
  for (const [i, options] of chains.entries())
    assert.ok(results[i].join() === nativeChain(options).values.join());
});

test("a reversal that is left early spoils no later call", async () => {
  for (let i = 0; i < 300; i++) {
    for await (const hex of reverse(chain)) if (hex === values[0]) break;
  }
  assert.equal(await anchor(chain), link);
});

test("verify takes either order, gaps, bytes, links and async iterables", async () => {
  const at = (index) => `sha256:${599 - index}:${values[index]}`;
  assert.equal(await anchor({ ...chain, seed: Buffer.from(chain.seed, "hex") }), link);
  assert.equal(await verify(link, values.toReversed()), at(599));
  assert.equal(await verify(link, values[40]), at(40));
  assert.equal(await verify(link, Buffer.from(values[40], "hex")), at(40));
  assert.equal(await verify(link, new Set([at(3), Buffer.from(values[9], "hex")])), at(9));
  assert.equal(await verify(link, values.slice(0, 512)), at(511));
  assert.equal(await verify(link, reverse(chain)), at(599));
});

test("verify rejects with the status, and names the value", async () => {
  await assert.rejects(
    verify(link, values.with(300, seeded("false"))),
    failure("rejected", /^value 301 /),
  );
  await assert.rejects(
    verify(link, values.with(300, "12")),
    failure("invalid", /^value 301: .*2 hex digits/),
  );
  await assert.rejects(verify(link, [values[0], values[0]]), failure("replayed"));
  await assert.rejects(verify(link, values[5], { window: 5 }), failure("rejected"));
  await assert.rejects(
    verify(link, `sha256:594:${values[5]}`, { window: 5 }),
    failure("beyond_window"),
  );
  await assert.rejects(verify(link, []), failure("invalid", /no values/));
});

test("bad arguments reject, and name the cause", async () => {
  for (const length of [0, -1, 1.5, NaN, Infinity, 2 ** 48 + 1, undefined, null])
    await assert.rejects(anchor({ ...chain, length }), failure("invalid", /^length/));
  for (const seed of [undefined, null, 5, "", "zz", link, new Uint8Array(31), `${chain.seed}\0`]) {
    await assert.rejects(anchor({ ...chain, seed }), failure("invalid", /^the seed/));
    await assert.rejects(collect(reverse({ ...chain, seed })), failure("invalid", /^the seed/));
  }
  await assert.rejects(anchor(), failure("invalid"));
  await assert.rejects(verify(values[0], values), failure("invalid", /^the link/));
  await assert.rejects(verify(link, values, { window: 0 }), failure("invalid", /^window/));
  for (const bad of [undefined, {}, [null], [`${values[0]}\0junk`], [values.join("\n")]])
    await assert.rejects(verify(link, bad), failure("invalid", /^value 1/));
});

test("verify rejects if its stream fails before it is read", async () => {
  const link = `sha256:9:${"ab".repeat(32)}`;
  // Once its slice of time is over, a call waits for a turn before it reads.
  await sleep(20);
  const reason = new Error("failed at once");
  await assert.rejects(verify(link, new Readable().destroy(reason)), reason);
});
