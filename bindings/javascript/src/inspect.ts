// For the checking page. The package does not export this.
import { auditOn } from "./audit.js";
import { WasmInstance } from "./instance.js";
import { sliceIsOver } from "./turns.js";
import type { AuditOptions, History, Report } from "./types.js";

/** An audit's report and sentences, and each value that it read, in the order of the input. */
export interface Inspection {
  report: Report;
  text: string;
  width: number;
  lines: Uint32Array<ArrayBuffer>;
  /** 0 for the anchor, and for a value that is not on the chain. */
  rounds: Float64Array<ArrayBuffer>;
  /** As cairn_finding: 0 proved, 1 repeat, 2 fault, 3 unchecked. */
  findings: Uint8Array<ArrayBuffer>;
  /** End to end, `width` bytes each. */
  values: Uint8Array<ArrayBuffer>;
}

// Offsets in cairn_entry.
const [LINE, ROUND, FINDING, WIDTH, VALUE] = [0, 8, 16, 20, 24];

export function inspect(
  anchor: string,
  history: History,
  options: AuditOptions = {},
): Promise<Inspection> {
  return WasmInstance.use(options, async (wasm) => {
    const { json, text } = await auditOn(wasm, anchor, history, options);
    const { audit_count, audit_entry, memory } = wasm.exports;
    const count = audit_count();
    const at = audit_entry(0); // every entry is written to this one place
    const entry = new DataView(memory.buffer, at);
    const width = entry.getUint32(WIDTH, true);
    const value = wasm.bytes(at + VALUE, width);
    const lines = new Uint32Array(count);
    const rounds = new Float64Array(count);
    const findings = new Uint8Array(count);
    const values = new Uint8Array(count * width);
    for (let i = 0; i < count; i++) {
      if (i % 1024 === 0 && sliceIsOver()) await wasm.rest();
      audit_entry(i);
      lines[i] = entry.getUint32(LINE, true);
      rounds[i] = Number(entry.getBigUint64(ROUND, true));
      findings[i] = entry.getUint8(FINDING);
      values.set(value, i * width);
    }
    return { report: JSON.parse(json), text, width, lines, rounds, findings, values };
  });
}
