import { CairnError } from "./error.js";
import { holdErrors, piecesOf } from "./history.js";
import { WasmInstance } from "./instance.js";
import { warnOfUnknown, WORK } from "./options.js";
import type { AuditOptions, History, Report } from "./types.js";

const PIECE = 16 << 10; // bytes or characters
const UNFINISHED = 2;
const PATH = /^(?=.*([/\\]|\.[a-z]+$)).{1,300}$/i;

async function read(wasm: WasmInstance, history: History, signal?: AbortSignal): Promise<void> {
  const { pieces, total } = piecesOf(history, signal);
  const encoder = new TextEncoder();
  const at = wasm.allocate(PIECE);
  let done = 0;
  wasm.progress = () => ({ stage: "reading", done, total });
  for await (const piece of pieces) {
    if (typeof piece !== "string" && !(piece instanceof Uint8Array))
      throw new CairnError("invalid", "a history's stream must give text or bytes");
    for (let start = 0; start < piece.length;) {
      const room = wasm.bytes(at, PIECE);
      let taken = Math.min(piece.length - start, PIECE);
      let size = taken;
      // The text is longer than the room, so that the encoder stops between whole characters.
      if (typeof piece === "string")
        ({ read: taken, written: size } = encoder.encodeInto(
          piece.slice(start, start + PIECE + 1),
          room,
        ));
      else room.set(piece.subarray(start, start + taken));
      await wasm.call("audit_feed", at, size);
      start += taken;
      done += taken;
    }
  }
}

/** @internal Audits on an instance that the caller can then ask for the entries. */
export async function auditOn(
  wasm: WasmInstance,
  anchor: string,
  history: History,
  options: AuditOptions,
): Promise<{ json: string; text: string }> {
  const { exports } = wasm;
  await wasm.call(
    "audit_open",
    wasm.text("the anchor", anchor),
    options.window === undefined ? 0 : wasm.number("window", options.window),
    wasm.optionalText("the function", options.function),
    wasm.optionalText("the field", options.field?.toString()),
    wasm.optionalText("the field of rounds", options.rounds?.toString()),
    wasm.optionalText("the format", options.format),
    wasm.optionalText("the salt", options.salt),
    wasm.optionalText("the formula", options.formula),
    wasm.optionalText("the field of outcomes", options.outcomes?.toString()),
    options.strict ? 1 : 0,
  );
  await read(wasm, history, options.signal);
  wasm.progress = () => ({
    stage: "searching",
    done: exports.audit_done(),
    total: exports.audit_total(),
  });
  let status = UNFINISHED;
  while (status === UNFINISHED) status = await wasm.attempt("audit_finish");
  wasm.check(status);
  wasm.progress = undefined;
  return { json: wasm.takeText(), text: wasm.takeText() };
}

/**
 * Finds the values in an export, and checks them against an anchor: a link, `FUNCTION:HEX` or bare
 * hex. A false history resolves with `proved: false`. A damaged one, or a salt that does not fit,
 * rejects with a CairnError.
 */
export function audit(
  anchor: string,
  history: History,
  options: AuditOptions = {},
): Promise<Report> {
  warnOfUnknown("audit", options, [
    "function",
    "field",
    "rounds",
    "window",
    "format",
    "salt",
    "formula",
    "outcomes",
    "strict",
    ...WORK,
  ]);
  holdErrors(history);
  return WasmInstance.use(options, async (wasm) => {
    const { json, text } = await auditOn(wasm, anchor, history, options).catch((error) => {
      if (error instanceof CairnError && typeof history === "string" && PATH.test(history))
        error.message += "; audit takes a file's content, and not a path, so read the file first";
      throw error;
    });
    return { ...JSON.parse(json), text };
  });
}
