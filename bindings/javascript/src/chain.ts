import { holdErrors } from "./history.js";
import { WasmInstance } from "./instance.js";
import { warnOfUnknown, WORK } from "./options.js";
import { abortable, sliceIsOver } from "./turns.js";
import type { ChainOptions, Value, VerifyOptions } from "./types.js";
import { LONGEST_VALUE, textOf } from "./value.js";

const BATCH = 256; // the most values that list_add takes
const CHAIN_OPTIONS: (keyof ChainOptions)[] = ["seed", "length", "function", ...WORK];

/** @internal Opens the function and takes the seed, which is random if null. Returns the length. */
export function startChain(
  wasm: WasmInstance,
  options: Omit<ChainOptions, "seed">,
  seed: Value | null,
): number {
  const length = wasm.number("length", options.length);
  const name = wasm.optionalText("the function", options.function);
  const text = seed === null ? 0 : wasm.text("the seed", textOf("the seed", seed));
  wasm.check(wasm.exports.from_seed(name, text));
  wasm.progress = () => ({
    stage: "hashing",
    done: Math.min(wasm.hashes, length),
    total: length,
  });
  return length;
}

/** The chain's public anchor, as a link: `FUNCTION:LENGTH:HEX`. */
export function anchor(options: ChainOptions): Promise<string> {
  warnOfUnknown("anchor", options, CHAIN_OPTIONS);
  return WasmInstance.use({ ...options }, async (wasm) => {
    await wasm.call("anchor", startChain(wasm, options, textOf("the seed", options?.seed)));
    return wasm.takeText();
  });
}

/** The chain's values as hex, in the order of release. The last is the seed. */
export async function* reverse(options: ChainOptions): AsyncGenerator<string, void, undefined> {
  warnOfUnknown("reverse", options, CHAIN_OPTIONS);
  const wasm = await WasmInstance.open({ ...options });
  try {
    const length = startChain(wasm, options, textOf("the seed", options?.seed));
    for (let finished = false; !finished;) {
      if (sliceIsOver()) await wasm.rest();
      finished = wasm.advance("reverse", length);
      if (wasm.given.length === 0) continue;
      for (const hex of wasm.takeText().split("\n")) {
        if (sliceIsOver()) await wasm.rest();
        options.signal?.throwIfAborted();
        yield hex;
      }
    }
  } finally {
    wasm.close();
  }
}

async function* batchesOf(
  values: Iterable<Value> | AsyncIterable<Value>,
): AsyncGenerator<string[]> {
  const batch: string[] = [];
  let count = 0;
  const fills = (value: Value) => batch.push(textOf(`value ${++count}`, value)) === BATCH;
  if (Symbol.iterator in values) {
    for (const value of values) if (fills(value)) yield batch.splice(0);
  } else {
    for await (const value of values) if (fills(value)) yield batch.splice(0);
  }
  yield batch;
}

/**
 * Checks values against a trusted link, and resolves to the lowest link that they prove. They come
 * oldest first or newest first, each as hex, bytes or a link. A false one rejects with a CairnError.
 */
export function verify(
  link: string,
  values: Value | Iterable<Value> | AsyncIterable<Value>,
  options: VerifyOptions = {},
): Promise<string> {
  warnOfUnknown("verify", options, ["window", ...WORK]);
  holdErrors(values);
  return WasmInstance.use(options, async (wasm) => {
    wasm.check(wasm.exports.from_link(wasm.text("the link", link)));
    const window = options.window ?? null;
    await wasm.call("list_open", window === null ? 0 : wasm.number("window", window));
    wasm.progress = () => ({ stage: "hashing", done: wasm.hashes, total: Infinity });
    const many = !(values instanceof Uint8Array) && isIterable(values);
    const room = BATCH * (3 * LONGEST_VALUE + 1); // a character is at most 3 bytes
    const at = wasm.allocate(room);
    for await (const batch of abortable(
      batchesOf(many ? values : [values as Value]),
      options.signal,
    )) {
      new TextEncoder().encodeInto(`${batch.join("\0")}\0`, wasm.bytes(at, room));
      await wasm.call("list_add", at, batch.length);
    }
    await wasm.call("list_finish");
    return wasm.takeText();
  });
}

function isIterable(values: unknown): values is Iterable<Value> | AsyncIterable<Value> {
  if (typeof values !== "object" || values === null) return false;
  return Symbol.iterator in values || Symbol.asyncIterator in values;
}
