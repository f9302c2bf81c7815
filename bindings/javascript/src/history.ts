// The forms that a history may come in, each as pieces of text or bytes.
import { CairnError } from "./error.js";
import { abortable } from "./turns.js";
import type { History, Value } from "./types.js";
import { textOf } from "./value.js";

type Piece = string | Uint8Array;

const LINES_A_PIECE = 256;

// Safari cannot iterate over a stream.
function readStream<T>(stream: ReadableStream<T>): AsyncIterable<T> {
  const reader = stream.getReader();
  return {
    [Symbol.asyncIterator]: () => ({
      next: () => reader.read() as Promise<IteratorResult<T>>,
      return: async () => ({ done: true, value: await reader.cancel() }),
    }),
  };
}

/** A line for each value, so that a fault's line is its place in the list. */
function* linesOf(values: Iterable<Value>): Generator<string> {
  let text = "";
  let count = 0;
  for (const value of values) {
    const line = textOf(`value ${++count}`, value).trim();
    if (/[\r\n]/.test(line)) throw new CairnError("invalid", `value ${count} has several lines`);
    text += `${line}\n`;
    if (count % LINES_A_PIECE > 0) continue;
    yield text;
    text = "";
  }
  yield text;
}

// By its members, since Node loads its whole HTTP client when the name Response is first used.
const isResponse = (history: object): history is Response =>
  "ok" in history && "bodyUsed" in history;

function bodyOf(response: Response): History {
  if (!response.ok)
    throw new CairnError("invalid", `the response has status ${response.status}, not a history`);
  if (response.bodyUsed) throw new CairnError("invalid", "the response was read already");
  return response.body ?? "";
}

/**
 * A Node stream that fails before it is first read ends the process, unless something listens. The
 * reading then meets the same error.
 */
export function holdErrors(input: unknown): void {
  (input as Partial<NodeJS.EventEmitter> | undefined)?.once?.("error", () => {});
}

/** `total` is how long the pieces are together, or Infinity if that is not known. */
export function piecesOf(
  history: History,
  signal?: AbortSignal,
): { pieces: Iterable<Piece> | AsyncIterable<Piece>; total: number } {
  if (history instanceof ArrayBuffer) history = new Uint8Array(history);
  if (typeof history === "string" || history instanceof Uint8Array)
    return { pieces: [history], total: history.length };
  if (history instanceof Blob)
    return { pieces: abortable(readStream(history.stream()), signal), total: history.size };
  if (history instanceof ReadableStream) history = readStream(history);
  if (typeof history === "object" && history !== null) {
    if (isResponse(history)) return piecesOf(bodyOf(history), signal);
    if (Symbol.asyncIterator in history)
      return { pieces: abortable(history, signal), total: Infinity };
    if (Symbol.iterator in history) return { pieces: linesOf(history), total: Infinity };
  }
  throw new CairnError(
    "invalid",
    "a history is text, bytes, a list of values, a Blob, a Response or a stream",
  );
}
