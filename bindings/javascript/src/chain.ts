import { CairnError } from "./error.js";
import { checkText, Machine } from "./machine.js";
import { warnOfUnknown, WORK } from "./options.js";
import { abortable, sliceIsOver } from "./turns.js";
import type { ChainOptions, Value, VerifyOptions } from "./types.js";

const BATCH = 256; // the most values that list_add takes
const LONGEST_VALUE = 512; // characters; no link is that long

const CHAIN_OPTIONS: (keyof ChainOptions)[] = ["seed", "length", "function", ...WORK];
const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

function textOf(name: string, value: Value): string {
  if (typeof value !== "string" && !(value instanceof Uint8Array))
    throw new CairnError("invalid", `${name} must be hex or a Uint8Array`);
  if (value.length > LONGEST_VALUE) throw new CairnError("invalid", `${name} is far too long`);
  return typeof value === "string"
    ? checkText(name, value)
    : value.reduce((hex, byte) => hex + HEX[byte], "");
}

/** @internal Opens the function and takes the seed, which is random if null. Returns the length. */
export function startChain(
  machine: Machine,
  options: Omit<ChainOptions, "seed">,
  seed: Value | null,
): number {
  const length = machine.number("length", options.length);
  const name = machine.optionalText("the function", options.function);
  const text = seed === null ? 0 : machine.text("the seed", textOf("the seed", seed));
  machine.check(machine.exports.from_seed(name, text));
  machine.progress = () => ({
    stage: "hashing",
    done: Math.min(machine.hashes, length),
    total: length,
  });
  return length;
}

/** The chain's public anchor, as a link: `FUNCTION:LENGTH:HEX`. */
export function anchor(options: ChainOptions): Promise<string> {
  warnOfUnknown("anchor", options, CHAIN_OPTIONS);
  return Machine.use({ ...options }, async (machine) => {
    await machine.call("anchor", startChain(machine, options, textOf("the seed", options?.seed)));
    return machine.takeText();
  });
}

/** The chain's values as hex, in the order of release. The last is the seed. */
export async function* reverse(options: ChainOptions): AsyncGenerator<string, void, undefined> {
  warnOfUnknown("reverse", options, CHAIN_OPTIONS);
  const machine = await Machine.open({ ...options });
  try {
    const length = startChain(machine, options, textOf("the seed", options?.seed));
    for (let finished = false; !finished;) {
      if (sliceIsOver()) await machine.rest();
      finished = machine.advance("reverse", length);
      if (machine.given.length === 0) continue;
      for (const hex of machine.takeText().split("\n")) {
        if (sliceIsOver()) await machine.rest();
        options.signal?.throwIfAborted();
        yield hex;
      }
    }
  } finally {
    machine.close();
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
  return Machine.use(options, async (machine) => {
    machine.check(machine.exports.from_link(machine.text("the link", link)));
    const window = options.window ?? null;
    await machine.call("list_open", window === null ? 0 : machine.number("window", window));
    machine.progress = () => ({ stage: "hashing", done: machine.hashes, total: Infinity });
    const many = !(values instanceof Uint8Array) && isIterable(values);
    const room = BATCH * (3 * LONGEST_VALUE + 1); // a character is at most 3 bytes
    const at = machine.allocate(room);
    for await (const batch of abortable(
      batchesOf(many ? values : [values as Value]),
      options.signal,
    )) {
      new TextEncoder().encodeInto(`${batch.join("\0")}\0`, machine.bytes(at, room));
      await machine.call("list_add", at, batch.length);
    }
    await machine.call("list_finish");
    return machine.takeText();
  });
}

function isIterable(values: unknown): values is Iterable<Value> | AsyncIterable<Value> {
  if (typeof values !== "object" || values === null) return false;
  return Symbol.iterator in values || Symbol.asyncIterator in values;
}
