// What the command's operands stand for.
import { createReadStream, existsSync, readFileSync } from "node:fs";
import type { History } from "./types.js";

// By byte-order mark. PowerShell writes the first.
const MARKED_ENCODINGS: Record<string, string> = { fffe: "utf-16le", feff: "utf-16be" };

/** An operand, or for "-" the one line on stdin. */
export function operandText(operand: string): string {
  if (operand !== "-") return operand;
  const bytes = readFileSync(0);
  const encoding = MARKED_ENCODINGS[bytes.toString("hex", 0, 2)] ?? "utf-8";
  const lines = new TextDecoder(encoding).decode(bytes).match(/\S.*/g) ?? [];
  if (lines.length === 1) return lines[0];
  throw new Error(`stdin has ${lines.length} lines, but - stands for one value here`);
}

// Whole hex is a value even if a file has its name. Otherwise a link, base64 or a shortened value
// counts too, so that the audit can say what is wrong with it.
function isValue(operand: string): boolean {
  if (/^(0x)?[0-9a-f]{16,}$/i.test(operand)) return true;
  return !existsSync(operand) && /^[^.]*[0-9a-z]{16}[^.]*$|\.\.\.|…/i.test(operand);
}

export function historyOf(operands: string[]): History {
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
