// The package's command and the C command, held to one table of cases.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { command, commandPath, manifest, native, nativeChain, seeded } from "./support.js";

const chain = { seed: seeded("command"), length: 400, function: "sha256-hex" };
const { link, values } = nativeChain(chain);
// The third column is on no chain.
const csv = `round,hash,other\n${values.map((value, i) => `${i + 1},${value},${seeded(value)}\n`).join("")}`;

const folder = mkdtempSync(join(tmpdir(), "cairn-chain-"));
after(() => rmSync(folder, { recursive: true }));
process.chdir(folder);
writeFileSync("history.csv", csv);
writeFileSync(values[1], "a file with a value's name");

const listing = ["outcomes", values[19], "--salt=00ab", "--formula=stake", "--count=20"];
const games = `hash,crash\n${native(listing).stdout.replaceAll(" ", ",")}`;
writeFileSync("games.csv", games);
writeFileSync(
  "changed.csv",
  games.replace(/\d\n/, (end) => `${(parseInt(end) + 1) % 10}\n`),
);

const WORDS = {
  LINK: link,
  HASH: link.split(":")[2],
  SHORT: values[0].slice(1),
  V2: values[1],
  V4: values[3],
  V151: values[150],
};

// The exit status, the words, what both say on stderr, and stdin.
const CASES = [
  [0, "audit HASH history.csv --window=500"],
  [0, "audit HASH --rounds round --field=hash", "", csv],
  [0, "audit - history.csv", "", `\n${link}\r\n\n`],
  [0, "audit - V2", "", Buffer.from(`\ufeff${link}\r\n`, "utf16le")],
  [0, "audit - V4", "", Buffer.from(`\ufeff${link}\r\n`, "utf16le").swap16()],
  [0, "audit HASH V2 V4 --function sha256-hex"],
  [0, "--json audit -- LINK V2"],
  [1, "audit LINK V151 --window 1e2"],
  [1, "audit LINK history.csv --field 3 --json"],
  [2, "audit LINK history.csv --field -x", "'-x'"],
  [0, "audit LINK games.csv --salt 00ab"],
  [0, "audit LINK games.csv --salt 00ab --formula stake --outcomes crash --json"],
  [0, "audit LINK games.csv --format text --json"],
  [1, "audit LINK changed.csv --salt 00ab"],
  [0, "audit LINK", "", `name,hash\nann,${values[0]}\nann,${values[2]}\n`],
  [1, "audit LINK --strict", "", `name,hash\nann,${values[0]}\nann,${values[2]}\n`],
  [2, "audit LINK games.csv --salt 00ac", "salt"],
  [2, "audit LINK games.csv --salt 00ab --formula bustabit", "formula"],
  [2, "audit LINK games.csv --salt 00ab --outcomes payout", "payout"],
  [2, "audit LINK games.csv --formula stake", "salt"],
  [2, "audit LINK games.csv --format yaml", "yaml"],
  [2, "audit LINK SHORT", "63"],
  [2, "audit LINK V2 history.csv", "argument 3 is no value"],
  [2, "audit LINK absent.csv", "neither a file nor a value"],
  [2, "audit LINK .", "director"],
  [2, "audit LINK history.csv --window 0", "--window: '0'"],
  [2, "audit LINK history.csv --colour=red", "unknown option --colour\n"],
  [2, "audit LINK history.csv --win 5", "unknown option --win"],
  [2, "audit LINK history.csv -j", "unknown option -j"],
  [2, "audit LINK history.csv --field hash --field=round", "--field is given twice"],
  [2, "audit LINK history.csv --field --json", "--field needs a value"],
  [2, "audit LINK history.csv --json=1", "--json takes no value"],
  [2, "audit -", "cannot both come from stdin", link],
  [2, "audit - history.csv", "- stands for one value", `${link}\n${link}\n`],
  [2, "audit", "audit needs an ANCHOR"],
  [2, "constructor", "unknown command 'constructor'"],
  [2, "", "Usage"],
  [2, "audit LINK --help", "take no other arguments"],
  [2, "audit LINK -h", "take no other arguments"],
  [2, "audit LINK --version", "take no other arguments"],
  [2, "audit --help V2", "take no other arguments"],
  [2, "audit LINK -- --help", "neither a file nor a value"],
  [2, "audit LINK V2 --count 2", "audit has no option --count"],
  [0, "outcomes V2 --salt 00ab --formula bustabit"],
  [0, "outcomes - --salt=-x --formula classic,instant=15 --count 1e3", "sha256-hex", values[9]],
  [0, "outcomes V4 --salt 00ab --formula stake --count 3 --function sha256 --json"],
  [2, "outcomes V2 --salt 00ab", "outcomes needs --formula"],
  [2, "outcomes V2 V4 --salt 00ab --formula stake", "too many arguments"],
  [2, "outcomes V2 --salt 00ab --formula dice", "bustabit"],
  [2, "outcomes V2 --salt= --formula stake", "salt"],
  [2, "outcomes V2 --salt 00ab --formula stake --count 0", "--count: '0'"],
  [2, "outcomes SHORT --salt 00ab --formula stake --json", "63"],
  [2, "outcomes V2 --help", "take no other arguments"],
];

for (const [status, line, says = "", input = ""] of CASES) {
  test(`exit ${status}: ${line}`, () => {
    const words = (line.match(/\S+/g) ?? []).map((word) =>
      word.replace(/^[A-Z]\w+$/, () => WORDS[word]),
    );
    const [ours, theirs] = [command, native].map((program) => program(words, input));
    assert.equal(ours.stdout, theirs.stdout);
    for (const result of [ours, theirs]) {
      assert.equal(result.status, status, result.stderr);
      assert.ok(says ? result.stderr.includes(says) : result.stderr === "", result.stderr);
    }
  });
}

test("each gives help that names the same options", () => {
  const optionsIn = ({ stdout }) => stdout.match(/^ {2}--[a-z]+/gm).sort();
  for (const words of [
    ["audit", "--help"],
    ["help", "outcomes"],
  ]) {
    const [ours, theirs] = [command, native].map((program) => program(words));
    assert.deepEqual([ours.status, optionsIn(ours)], [theirs.status, optionsIn(theirs)]);
  }
  assert.equal(command(["--help"]).status, 0);
});

test("a long listing ends once its reader has gone", async () => {
  const words = ["outcomes", values[0], "--salt=00ab", "--formula=stake", "--count=1e12"];
  const child = spawn(process.execPath, [commandPath, ...words], { timeout: 60_000 });
  child.stdout.once("data", () => child.stdout.destroy());
  assert.deepEqual(await once(child, "exit"), [0, null]);
});

test("each gives the same version", () => {
  assert.equal(command(["--version"]).stdout, `cairn-chain ${manifest.version}\n`);
  assert.equal(native(["--version"]).stdout, `cairn ${manifest.version}\n`);
});
