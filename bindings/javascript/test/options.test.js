import assert from "node:assert/strict";
import { test } from "node:test";
import { anchor, audit, Holder, outcomes, reverse, sqlStore, verify } from "cairn-chain";
import { collect, command, failure, nativeChain, seeded } from "./support.js";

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
  next: (more) => holder.next({ ...work, ...more }),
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

test("earlier rounds that rest on the default function are warned of", async (context) => {
  const warnings = watchWarnings(context);
  const game = { salt: "salt", formula: "bustabit" };
  await outcomes(values[5], game);
  await outcomes(values[5], { ...game, count: 3, function: "sha256-hex" });
  await outcomes(`sha256:14:${values[5]}`, { ...game, count: 3 });
  assert.deepEqual(warnings(), []);
  await outcomes(values[5], { ...game, count: 3 });
  assert.match(warnings().join(), /sha256-hex/);
  const words = ["outcomes", values[5], "--salt=salt", "--formula=bustabit"];
  assert.match(command([...words, "--count=2"]).stderr, /sha256-hex/);
  assert.equal(command(words).stderr, "");
});

test("a path in place of a history, and a missing option, are called what they are", async () => {
  for (const path of ["history.csv", "C:\\exports\\my games.xlsx", "/tmp/history"])
    await assert.rejects(audit(link, path), failure("invalid", /content, and not a path/));
  await assert.rejects(audit(link, "a,b\n1,2.5"), failure("invalid", /hex digits$/));
  await assert.rejects(
    outcomes(values[5], { salt: "salt" }),
    failure("invalid", /^the formula must be given/),
  );
});
