import assert from "node:assert/strict";
import { createReadStream } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { audit, outcomes } from "cairn-chain";
import { sharedTable } from "./shared.js";
import { failure, native, nativeChain, root, seeded } from "./support.js";
import { workbookOf } from "./workbook.js";

const { link, values } = nativeChain({
  seed: seeded("audit"),
  length: 400,
  function: "sha256-hex",
});
const top = link.split(":")[2];
// The third column is on no chain, and a short window ends the search for it soon.
const window = 500;
const csv = [
  "round,hash,🎲",
  ...values.map((value, i) => `${i + 1},${value},${seeded(value)}`),
].join("\n");

/** Holds `audit` to a row of a table, and to the C command. */
async function checkCase({ file, anchor, options = "", exit, result, report = "" }, path) {
  const words = options.split(" ").filter(Boolean);
  const args = ["audit", anchor, path, ...words];
  const theirs = native([...args, "--json"]);
  const isWarned = theirs.stdout.includes('"warnings": [{');
  const verdict = [isWarned ? "warning" : "proved", "fault", "error"][theirs.status];
  assert.ok(result?.split("|").includes(verdict) ?? theirs.status === Number(exit), args.join(" "));

  const named = {};
  for (let i = 0; i < words.length; i += 2) named[words[i].slice(2)] = words[i + 1];
  const auditing = audit(anchor, createReadStream(path), named);
  if (verdict === "error")
    return assert.rejects(auditing, (error) => theirs.stderr.includes(error.message));
  const found = await auditing;
  assert.deepEqual(found, { ...JSON.parse(theirs.stdout), text: native(args).stdout });
  const facts = { ...found, line: found.faults[0]?.line, warned: found.warnings.length > 0 };
  for (const [, key, expected] of report.matchAll(/(\w+)=(\S+)/g))
    assert.deepEqual(facts[key], JSON.parse(expected), `${file}: ${key}`);
}

for (const table of [
  "histories/cases.tsv",
  "exports/cases.tsv",
  "exports/outcome-cases.tsv",
  "readers/cases.tsv",
  "verdicts/cases.tsv",
])
  sharedTable(`each row of ${table} gets its report`, table, checkCase);

test("every kind of input gives the command's report", async () => {
  const expected = JSON.parse(native(["audit", top, "--json", "--window=500"], csv).stdout);
  assert.deepEqual([expected.values, expected.unchecked], [400, ["🎲"]]);
  expected.text = native(["audit", top, "--window=500"], csv).stdout;
  const bytes = new TextEncoder().encode(csv);
  const inputs = [
    csv,
    bytes,
    bytes.buffer,
    Buffer.from(`\ufeff${csv}`, "utf16le"),
    new Blob([csv]),
    new Response(csv),
    new Blob([csv]).stream(),
    Readable.from(csv.match(/.{1,99}/gsu)),
  ];
  for (const input of inputs) assert.deepEqual(await audit(top, input, { window }), expected);
});

test("a character is never cut where a piece of text ends", async () => {
  for (let blank = 16_368; blank < 16_376; blank++)
    assert.deepEqual(
      (await audit(link, "\n".repeat(blank) + csv.slice(0, csv.indexOf("\n3,")))).unchecked,
      ["🎲"],
    );
});

test("a false history resolves, and a damaged one rejects", async () => {
  const report = await audit(link, csv.replace(values[7], seeded("false")), { field: 2 });
  assert.deepEqual([report.proved, report.faults[0].line], [false, 9]);
  await assert.rejects(
    audit(link, csv.replace(values[7], values[7].slice(1))),
    failure("invalid", /^line 9/),
  );
  for (const nothing of ["", undefined, 5, Readable.from([5])])
    await assert.rejects(audit(link, nothing), failure("invalid"));
  await assert.rejects(audit("12", csv), failure("invalid", /^the anchor/));
});

test("a stream's own failure comes through", async () => {
  await assert.rejects(audit(link, createReadStream(join(root, "absent"))), { code: "ENOENT" });
  // Once its slice of time is over, an audit waits for a turn before it reads.
  await sleep(20);
  const reason = new Error("failed at once");
  await assert.rejects(audit(link, new Readable().destroy(reason)), reason);
});

test("a list of values is read a line an item", async () => {
  const mixed = values.map((value, i) => (i % 2 ? ` ${value}\n` : Buffer.from(value, "hex")));
  for (const list of [mixed, new Set(values), values.values()])
    assert.equal((await audit(link, list)).values, 400);
  assert.equal((await audit(link, mixed.with(300, seeded("false")))).faults[0].line, 301);
  await assert.rejects(audit(link, [values[0], null]), failure("invalid", /^value 2 must be/));
  await assert.rejects(audit(link, [`${values[0]}\n${values[1]}`]), failure("invalid", /lines/));
});

test("a response that failed, or was read, is no history", async () => {
  await assert.rejects(audit(link, new Response(csv, { status: 404 })), failure("invalid", /404/));
  const read = new Response(csv);
  await read.text();
  await assert.rejects(audit(link, read), failure("invalid", /read already/));
});

test("strict makes each warning a fault", async () => {
  const replayed = [values[0], values[1], values[0]].map((value) => `Ann,${value}`).join("\n");
  const { proved, warnings } = await audit(link, replayed);
  assert.deepEqual([proved, warnings.length], [true, 1]);
  const strict = await audit(link, replayed, { strict: true });
  assert.deepEqual([strict.proved, strict.faults, strict.warnings], [false, warnings, []]);
});

test("an unknown option gets a warning", async (context) => {
  const warn = context.mock.method(console, "warn", () => {});
  await audit(link, values, { field: 1, window });
  assert.equal(warn.mock.callCount(), 0);
  await audit(link, values, { algorithm: "md5" });
  assert.match(warn.mock.calls[0].arguments[0], /audit ignores the unknown option 'algorithm'/);
});

const game = { salt: seeded("salt"), formula: "stake,edge=2" };
const played = (await outcomes(values.at(-1), { ...game, count: 400 })).reverse();
const table = [
  ["game", "hash", "crash"],
  ...played.map(({ value, outcome }, i) => [i + 71, value, outcome.toFixed(2)]),
];
const textOf = (rows) => rows.map((row) => row.join(",")).join("\n");

test("a salt checks the multipliers, to the cent", async () => {
  const honest = await audit(link, textOf(table), { salt: game.salt });
  assert.deepEqual([honest.formula, honest.outcomes, honest.rounds], [game.formula, 400, "game"]);
  const off = table.with(200, table[200].with(2, (played[199].outcome + 0.01).toFixed(2)));
  const report = await audit(link, textOf(off), { ...game, outcomes: 3, format: "csv" });
  assert.deepEqual([report.proved, report.outcomes, report.faults[0].line], [false, 399, 201]);
});

test("each of those options reaches the audit", async () => {
  for (const [wrong, cause] of [
    [{ salt: "another" }, /says nothing against the site/],
    [{ formula: "bustabit" }, /says nothing against the site/],
    [{ outcomes: "absent" }, /absent/],
    [{ format: "pdf" }, /pdf/],
  ])
    await assert.rejects(
      audit(link, textOf(table), { ...game, ...wrong }),
      failure("invalid", cause),
    );
});

test("a workbook is read, by several audits at once", async () => {
  const audits = [100, 401].map((end) => audit(link, workbookOf(table.slice(0, end)), game));
  assert.deepEqual(
    (await Promise.all(audits)).map(({ format, outcomes }) => `${format} ${outcomes}`),
    ["xlsx 99", "xlsx 400"],
  );
});

test("a workbook that is damaged, or expands too far, is refused", async () => {
  /** The sheet is the last in the zip's index. There, its CRC is at 16, and its size at 24. */
  function stating(workbook, offset, change) {
    const at = workbook.lastIndexOf("PK\x01\x02") + offset;
    workbook.writeUInt32LE(change(workbook.readUInt32LE(at)) >>> 0, at);
    return workbook;
  }
  const bomb = workbookOf(table.slice(0, 9), " ".repeat(30e6));
  await assert.rejects(audit(link, bomb), failure("invalid", /expand/));
  for (const workbook of [
    stating(bomb, 24, () => 5000),
    stating(workbookOf(table), 24, (size) => size + 1),
    stating(workbookOf(table), 16, (crc) => crc ^ 1),
    stating(workbookOf(table, "", 0), 16, (crc) => crc ^ 1),
  ])
    await assert.rejects(audit(link, workbook), failure("invalid", /damaged/));
  for (const method of [0, 8]) assert.ok((await audit(link, workbookOf(table, "", method))).proved);
});

test("an honest history of a function that this build lacks is not called false", async () => {
  const made = nativeChain({ seed: seeded("aes", 16), length: 50, function: "aes128" });
  for (const anchor of [made.link, made.link.replace("aes128:", ""), made.link.split(":")[2]])
    await assert.rejects(audit(anchor, made.values, { window }), failure("invalid", /aes128/));
});
