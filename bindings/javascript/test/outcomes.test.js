import assert from "node:assert/strict";
import { test } from "node:test";
import { outcomes } from "cairn-chain";
import { sharedTable } from "./shared.js";
import { failure, native, seeded } from "./support.js";

const value = seeded("outcomes");

function nativeOutcomes(start, options) {
  const words = Object.entries(options).map(([name, given]) => `--${name}=${given}`);
  return JSON.parse(native(["outcomes", start, "--json", ...words]).stdout);
}

sharedTable("published multipliers come out", "vectors/outcomes.tsv", async (row) => {
  const outcome = Number(row.outcome.replace(/(\.\d\d).*/, "$1"));
  assert.deepEqual(await outcomes(row.value, { salt: row.salt, formula: row.formula }), [
    { value: row.value, outcome },
  ]);
});

test("each formula lists earlier rounds as the command does", async () => {
  for (const formula of ["bustabit", "bcgame", "stake,edge=2", "classic,instant=15"]) {
    const options = { salt: seeded("salt"), formula, count: 3000 };
    assert.deepEqual(await outcomes(value, options), nativeOutcomes(value, options));
  }
});

test("this build's HMAC equals Nettle's, on both sides of a block's end", async () => {
  const wide = `sha512:1:${seeded("wide", 64)}`;
  for (const size of [2, 55, 56, 63, 64, 65, 119, 120, 128, 300])
    for (const formula of ["bustabit", "stake"])
      for (const start of [value, wide]) {
        const options = { salt: `é${"s".repeat(size - 2)}`, formula, count: 20 };
        assert.deepEqual(await outcomes(start, options), nativeOutcomes(start, options));
      }
});

test("a value may be bytes, and the function may be named", async () => {
  const options = { salt: "s", formula: "stake", count: 3, function: "keccak256" };
  assert.deepEqual(
    await outcomes(Buffer.from(value, "hex"), options),
    nativeOutcomes(value, options),
  );
});

test("a mistake is named", async (context) => {
  const good = { salt: "s", formula: "stake" };
  for (const [start, options, cause] of [
    [value, undefined, /^the salt must be/],
    [value, { salt: "s" }, /^the formula must be/],
    [value, { ...good, salt: "" }, /salt is empty/],
    [value, { ...good, formula: "dice" }, /there are bustabit/],
    [value, { ...good, count: 0 }, /^count/],
    [5, good, /^the value must be/],
    ["abcd", good, /4 hex digits/],
  ])
    await assert.rejects(outcomes(start, options), failure("invalid", cause));
  const warn = context.mock.method(console, "warn", () => {});
  await outcomes(value, { ...good, edge: 2 });
  assert.match(warn.mock.calls[0].arguments[0], /outcomes ignores the unknown option 'edge'/);
});
