#!/usr/bin/env node
// npx cairn-chain audit: the same arguments, output and exit status as cairn audit.
import { createReadStream, existsSync, readFileSync } from "node:fs";
import { parseArguments, type Arguments } from "./arguments.js";
import { auditOn } from "./audit.js";
import { WasmInstance } from "./instance.js";
import type { AuditOptions, History, Progress } from "./types.js";

const HELP = `Usage: cairn-chain audit ANCHOR [FILE | VALUE...] [OPTION...]

Finds the values in a history, and checks that they are on the anchor's chain.
Without a file or values, it reads stdin.

  --function F    the chain's function; by default, those of the anchor's width are tried
  --field NAME    the column, key or URL parameter to check
  --rounds NAME   the field with the site's round numbers, to check those too
  --window W      the most steps from one value to the next
  --json          print the report as JSON

Exit status: 0 proved, 1 a value is false, 2 bad usage or damaged input.
`;

const COMMANDS = {
  audit: {
    run: runAudit,
    operand: "ANCHOR",
    mostOperands: Infinity,
    options: ["function", "field", "rounds", "window"],
  },
};

/** An operand, or for "-" the one line on stdin. */
function textOf(operand: string): string {
  if (operand !== "-") return operand;
  const lines = readFileSync(0, "utf8").match(/\S.*/g) ?? [];
  if (lines.length === 1) return lines[0];
  throw new Error(`stdin has ${lines.length} lines, but - stands for one value here`);
}

// Whole hex is a value even if a file has its name. Otherwise a link, base64 or a shortened value
// counts too, so that the audit can say what is wrong with it.
function isValue(operand: string): boolean {
  if (/^(0x)?[0-9a-f]{16,}$/i.test(operand)) return true;
  return !existsSync(operand) && /^[^.]*[0-9a-z]{16}[^.]*$|\.\.\.|…/i.test(operand);
}

function historyOf(operands: string[]): History {
  const [path = "-"] = operands;
  if (operands.length > 1 || isValue(path)) {
    const other = operands.findIndex((operand) => !isValue(operand));
    if (other >= 0)
      throw new Error(`audit takes values or one file, but argument ${other + 2} is no value`);
    return operands.map((operand) => `${operand}\n`).join("");
  }
  if (path === "-") return process.stdin;
  if (!existsSync(path)) throw new Error(`'${path}' is neither a file nor a value in hex`);
  // Opened only when it is read, so that a failure has somewhere to go.
  return { [Symbol.asyncIterator]: () => createReadStream(path)[Symbol.asyncIterator]() };
}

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
    const options: AuditOptions = { ...given, window };
    return auditOn(wasm, textOf(anchor), historyOf(operands), options);
  }).finally(() => onProgress && process.stderr.write("\r\x1b[K"));
  process.stdout.write("json" in given ? `${json}\n` : text);
  return JSON.parse(json).proved ? 0 : 1;
}

async function main(): Promise<number> {
  const parsed = parseArguments(process.argv.slice(2), COMMANDS);
  if (parsed.version) {
    const manifest = readFileSync(new URL("../../../package.json", import.meta.url), "utf8");
    process.stdout.write(`cairn-chain ${JSON.parse(manifest).version}\n`);
    return 0;
  }
  if (parsed.help || !parsed.command) {
    (parsed.help ? process.stdout : process.stderr).write(HELP);
    return parsed.help ? 0 : 2;
  }
  return COMMANDS[parsed.command as keyof typeof COMMANDS].run(parsed);
}

// A reader that has gone away does not change the verdict.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.exit(2);
});

process.exitCode = await main().catch((error: Error) => {
  console.error(`cairn-chain: ${error.message}`);
  return 2;
});
