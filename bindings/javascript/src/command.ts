#!/usr/bin/env node
// npx cairn-chain: audit and outcomes, with the arguments, output and exit status of cairn's.
import { readFileSync } from "node:fs";
import { parseArguments, type Arguments, type Usage } from "./arguments.js";
import { auditOn } from "./audit.js";
import { WasmInstance } from "./instance.js";
import { historyOf, operandText } from "./operands.js";
import { listOutcomes } from "./outcomes.js";
import type { AuditOptions, OutcomesOptions, Progress } from "./types.js";

interface Command extends Usage {
  run: (parsed: Arguments) => Promise<number>;
  help: string;
}

const COMMANDS: Record<string, Command> = {
  audit: {
    run: runAudit,
    operand: "ANCHOR",
    mostOperands: Infinity,
    options: [
      "function",
      "format",
      "field",
      "rounds",
      "salt",
      "formula",
      "outcomes",
      "window",
      "strict",
      "json",
    ],
    required: [],
    help: `Usage: cairn-chain audit ANCHOR [FILE | VALUE...] [OPTION...]

Finds the values in a history, and checks that they are on the anchor's chain.
Without a file or values, it reads stdin.

  --function F      the chain's function; by default, those of the anchor's width are tried
  --format NAME     csv, json, markup, xlsx or text; by default, as the file starts
  --field NAME      the column, key or URL parameter to check
  --rounds NAME     the field with the site's round numbers, to check those too
  --salt TEXT       the game's salt, exactly as published, to check the multipliers too
  --formula F       such as bustabit or stake,edge=2; by default, the known ones are tried
  --outcomes NAME   the field with the multipliers; by default, each that fits
  --window W        the most steps from one value to the next
  --strict          make each warning a fault
  --json            print the report as JSON

Exit status: 0 proved, 1 a value or a multiplier is false, 2 bad usage or damaged input.
`,
  },
  outcomes: {
    run: runOutcomes,
    operand: "VALUE",
    mostOperands: 1,
    options: ["salt", "formula", "count", "function", "json"],
    required: ["salt", "formula"],
    help: `Usage: cairn-chain outcomes VALUE --salt TEXT --formula F [OPTION...]

Prints a crash game's multiplier for a value, and for earlier rounds.

  --salt TEXT       the game's salt, exactly as the site published it
  --formula F       a name with any options, such as bustabit or stake,edge=2
  --count M         how many rounds to print, newest first
  --function F      for earlier rounds: the link's own, or else sha256-hex
  --json            print JSON
`,
  },
};

let shownAt = performance.now();

function showProgress({ stage, done, total }: Progress): void {
  if (performance.now() - shownAt < 250) return;
  shownAt = performance.now();
  const limit = Number.isFinite(total) ? ` of at most ${total.toLocaleString("en")}` : " bytes";
  process.stderr.write(`\r\x1b[K${stage}: ${done.toLocaleString("en")}${limit}`);
}

async function runAudit({ operands: [anchor, ...operands], given }: Arguments): Promise<number> {
  if (anchor === "-" && (operands[0] ?? "-") === "-")
    throw new Error("the anchor and the history cannot both come from stdin");
  const onProgress = process.stderr.isTTY ? showProgress : undefined;
  const { json, text } = await WasmInstance.use({ onProgress }, (wasm) => {
    const window = given.window === undefined ? undefined : wasm.number("--window", given.window);
    const options: AuditOptions = { ...given, window, strict: "strict" in given };
    return auditOn(wasm, operandText(anchor), historyOf(operands), options);
  }).finally(() => onProgress && process.stderr.write("\r\x1b[K"));
  process.stdout.write("json" in given ? `${json}\n` : text);
  return JSON.parse(json).proved ? 0 : 1;
}

async function runOutcomes({ operands: [value], given }: Arguments): Promise<number> {
  const count = await WasmInstance.use({}, async (wasm) =>
    wasm.number("--count", given.count ?? 1),
  );
  const options = { ...given, count } as OutcomesOptions;
  const json = "json" in given;
  let before = "[";
  process.stdout.on("error", () => process.exit(0)); // nobody is left to read the rest
  await listOutcomes(operandText(value), options, (hex, cents) => {
    const outcome = String(cents).replace(/..$/, ".$&");
    process.stdout.write(
      json ? `${before}{"value": "${hex}", "outcome": ${outcome}}` : `${hex} ${outcome}\n`,
    );
    before = ",\n ";
  });
  if (json) process.stdout.write("]\n");
  return 0;
}

async function main(): Promise<number> {
  const parsed = parseArguments(process.argv.slice(2), COMMANDS);
  if (parsed.version) {
    const manifest = readFileSync(new URL("../../../package.json", import.meta.url), "utf8");
    process.stdout.write(`cairn-chain ${JSON.parse(manifest).version}\n`);
    return 0;
  }
  if (parsed.help || !parsed.command) {
    const commands = parsed.command ? [COMMANDS[parsed.command]] : Object.values(COMMANDS);
    (parsed.help ? process.stdout : process.stderr).write(
      commands.map(({ help }) => help).join("\n"),
    );
    return parsed.help ? 0 : 2;
  }
  return COMMANDS[parsed.command].run(parsed);
}

// A reader that has gone away does not change the verdict.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.exit(2);
});

process.exitCode = await main().catch((error: Error) => {
  console.error(`cairn-chain: ${error.message}`);
  return 2;
});
