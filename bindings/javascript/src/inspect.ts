// For the checking page. The package does not export this.
import { auditOn } from "./audit.js";
import { WasmInstance } from "./instance.js";
import { sliceIsOver } from "./turns.js";
import type { AuditOptions, History, Report } from "./types.js";

/** Each value that an audit read, in the order of the input: the members of cairn_entry. */
export interface Columns {
  width: number;
  /** End to end, `width` bytes each. */
  values: Uint8Array<ArrayBuffer>;
  lines: Uint32Array<ArrayBuffer>;
  /** 0 for the anchor, and for a value that is not on the chain. */
  rounds: Float64Array<ArrayBuffer>;
  /** The site's own round numbers, or -1. */
  numbers: Float64Array<ArrayBuffer>;
  /** The true and the stated multipliers, in cents, or 0. */
  outcomes: Float64Array<ArrayBuffer>;
  stated: Float64Array<ArrayBuffer>;
  /** As cairn_finding numbers them. */
  findings: Uint8Array<ArrayBuffer>;
  warned: Uint8Array<ArrayBuffer>;
}

/** What may explain a verdict, in the order of the bits of `enum hint` in src/history/report.h. */
const HINTS = [
  "noneStated",
  "anotherChain",
  "swapped",
  "anotherFunction",
  "formulaChanged",
] as const;
export type Hint = (typeof HINTS)[number];

// Offsets in cairn_entry.
const [LINE, ROUND, FINDING, WIDTH, VALUE] = [0, 8, 16, 20, 24];
const [NUMBER, OUTCOME, STATED, WARNED] = [88, 96, 104, 112];

async function columnsOf(wasm: WasmInstance): Promise<Columns> {
  const { audit_count, audit_entry, memory } = wasm.exports;
  const count = audit_count();
  const at = audit_entry(0); // every entry is written to this one place
  const entry = new DataView(memory.buffer, at);
  const width = entry.getUint32(WIDTH, true);
  const value = wasm.bytes(at + VALUE, width);
  const numberAt = (offset: number) => Number(entry.getBigInt64(offset, true));
  const columns = {
    width,
    values: new Uint8Array(count * width),
    lines: new Uint32Array(count),
    rounds: new Float64Array(count),
    numbers: new Float64Array(count),
    outcomes: new Float64Array(count),
    stated: new Float64Array(count),
    findings: new Uint8Array(count),
    warned: new Uint8Array(count),
  };
  for (let i = 0; i < count; i++) {
    if (i % 1024 === 0 && sliceIsOver()) await wasm.rest();
    audit_entry(i);
    columns.values.set(value, i * width);
    columns.lines[i] = entry.getUint32(LINE, true);
    columns.rounds[i] = numberAt(ROUND);
    columns.numbers[i] = numberAt(NUMBER);
    columns.outcomes[i] = numberAt(OUTCOME);
    columns.stated[i] = numberAt(STATED);
    columns.findings[i] = entry.getUint8(FINDING);
    columns.warned[i] = entry.getUint8(WARNED);
  }
  return columns;
}

export function inspect(
  anchor: string,
  history: History,
  options: AuditOptions = {},
): Promise<{ report: Report; hints: Hint[]; rows: Columns }> {
  return WasmInstance.use(options, async (wasm) => {
    const { json, text } = await auditOn(wasm, anchor, history, options);
    return {
      report: { ...JSON.parse(json), text },
      hints: HINTS.filter((_, bit) => (wasm.exports.audit_hints() >> bit) & 1),
      rows: await columnsOf(wasm),
    };
  });
}

/** The multiplier of a value of any width. */
export function centsOf(game: { value: Uint8Array; salt: string; formula: string }) {
  return WasmInstance.use({}, async (wasm) => {
    const { formula_open, formula_cents } = wasm.exports;
    wasm.check(
      formula_open(wasm.text("the formula", game.formula), wasm.text("the salt", game.salt)),
    );
    return formula_cents(wasm.copy(game.value), game.value.length);
  });
}
