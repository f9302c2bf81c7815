import assert from "node:assert/strict";
import { createReadStream, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { test } from "node:test";
import { audit } from "cairn-chain";
import { command, failure, native, nativeChain, root, seeded } from "./support.js";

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

function sameAsNative(args, input) {
  const [ours, theirs] = [command, native].map((program) => program(["audit", ...args], input));
  assert.deepEqual([ours.status, ours.stdout], [theirs.status, theirs.stdout], args.join(" "));
  assert.equal(ours.stderr === "", theirs.status < 2);
  return theirs;
}

const histories = join(root, "../shared/histories");
test(
  "the shared histories give the command's reports",
  { skip: !existsSync(histories) && "../shared/histories is absent" },
  async () => {
    const cases = readFileSync(join(histories, "cases.tsv"), "utf8")
      .split("\n")
      .filter((line) => /^[^#]/.test(line))
      .slice(1);
    assert.ok(cases.length > 0);
    for (const [file, anchor, option, exit] of cases.map((line) => line.split("\t"))) {
      const path = join(histories, file);
      const words = option ? option.split(" ") : [];
      const theirs = sameAsNative([anchor, path, ...words, "--json"]);
      assert.equal(theirs.status, Number(exit));
      const ours = audit(
        anchor,
        createReadStream(path),
        option ? { [words[0].slice(2)]: words[1] } : {},
      );
      if (theirs.status < 2)
        assert.deepEqual(await ours, {
          ...JSON.parse(theirs.stdout),
          text: native(["audit", anchor, path, ...words]).stdout,
        });
      else await assert.rejects(ours, (error) => theirs.stderr.includes(error.message));
    }
  },
);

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

test("an unknown option gets a warning", async (context) => {
  const warn = context.mock.method(console, "warn", () => {});
  await audit(link, values, { field: 1, window });
  assert.equal(warn.mock.callCount(), 0);
  await audit(link, values, { algorithm: "md5" });
  assert.match(warn.mock.calls[0].arguments[0], /audit ignores the unknown option 'algorithm'/);
});
