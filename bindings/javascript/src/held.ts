// A held chain at one moment, and the work on it. Nothing here is saved, or changed in place.
import { startChain } from "./chain.js";
import { CairnError } from "./error.js";
import { WasmInstance } from "./instance.js";
import { readState, type State } from "./state.js";
import type { ChainOptions, Value, WorkOptions } from "./types.js";

export interface Held extends State {
  length: number;
  remaining: number;
}

export interface StartOptions extends Omit<ChainOptions, "seed"> {
  /** By default it is random. */
  seed?: Value;
  /** How many of that seed's values have been released already. The next is round `spent + 1`. */
  spent?: number;
}

const MOST_RESERVED = 1_000_000;

function load(wasm: WasmInstance, { anchor, pebbler }: State): void {
  wasm.check(wasm.exports.from_link(wasm.text("the anchor", anchor)));
  wasm.check(wasm.exports.holder_import(wasm.copy(pebbler), pebbler.length));
}

function unload(wasm: WasmInstance, anchor: string, length: number): Held {
  wasm.check(wasm.exports.holder_export());
  const remaining = wasm.exports.holder_remaining();
  return { anchor, pebbler: wasm.given.shift()!, length, remaining };
}

export function start(options: StartOptions): Promise<Held> {
  return WasmInstance.use(options, async (wasm) => {
    const { seed = null, spent: given = 0 } = options;
    const length = startChain(wasm, options, seed);
    const spent = String(given) === "0" ? 0 : wasm.number("spent", given);
    if (spent > length)
      throw new CairnError("invalid", `spent is ${spent}, but the chain has only ${length} values`);
    if (spent > 0 && seed === null)
      throw new CairnError("invalid", "spent needs the seed of the chain that was being released");
    await wasm.call("holder_create", length, length - spent);
    return unload(wasm, wasm.takeText(), length);
  });
}

export function parse(saved: Uint8Array): Promise<Held> {
  const state = readState(saved);
  return WasmInstance.use({}, async (wasm) => {
    load(wasm, state);
    const { position, holder_remaining } = wasm.exports;
    return { ...state, length: position(), remaining: holder_remaining() };
  });
}

/** Refuses a chain that has another length or function than one that is given. */
export function checkKind(held: Held, wanted: Partial<ChainOptions>): Promise<void> {
  return WasmInstance.use({}, async (wasm) => {
    const [name] = held.anchor.split(":");
    const length = wasm.number("length", wanted.length ?? held.length);
    wasm.check(wasm.exports.function_name(wasm.text("the function", wanted.function ?? name)));
    const [stored, asked] = [`${name}:${held.length}`, `${wasm.takeText()}:${length}`];
    if (stored !== asked)
      throw new CairnError(
        "foreign",
        `the store has a chain ${stored}, not ${asked}; a new chain needs a store of its own`,
      );
  });
}

/** The next `count` values, and the chain after them. */
export function spend(held: Held, count: number, options: WorkOptions): Promise<[string[], Held]> {
  return WasmInstance.use(options, async (wasm) => {
    const total = wasm.number("count", count);
    if (total > MOST_RESERVED)
      throw new CairnError("invalid", "at most a million values can be reserved at once");
    if (total > held.remaining)
      throw new CairnError("exhausted", `too few values left: the chain has ${held.remaining}`);
    load(wasm, held);
    const values: string[] = [];
    wasm.progress = () => ({ stage: "hashing", done: values.length, total });
    while (values.length < total) {
      await wasm.call("holder_next");
      values.push(wasm.takeText());
    }
    return [values, unload(wasm, held.anchor, held.length)];
  });
}

/** The value at a position, spent or not. */
export function valueAt(held: Held, position: number, options: WorkOptions): Promise<string> {
  return WasmInstance.use(options, async (wasm) => {
    load(wasm, held);
    const total = position - held.remaining + 1;
    wasm.progress = () => ({ stage: "hashing", done: wasm.hashes, total });
    await wasm.call("holder_peek", position);
    return wasm.takeText();
  });
}
