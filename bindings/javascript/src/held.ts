// A held chain at one moment, and the work on it. Nothing here is saved, or changed in place.
import { startChain } from "./chain.js";
import { CairnError } from "./error.js";
import { Machine } from "./machine.js";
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

function load(machine: Machine, { anchor, pebbler }: State): void {
  machine.check(machine.exports.from_link(machine.text("the anchor", anchor)));
  machine.check(machine.exports.holder_import(machine.copy(pebbler), pebbler.length));
}

function unload(machine: Machine, anchor: string, length: number): Held {
  machine.check(machine.exports.holder_export());
  const remaining = machine.exports.holder_remaining();
  return { anchor, pebbler: machine.given.shift()!, length, remaining };
}

export function start(options: StartOptions): Promise<Held> {
  return Machine.use(options, async (machine) => {
    const { seed = null, spent: given = 0 } = options;
    const length = startChain(machine, options, seed);
    const spent = String(given) === "0" ? 0 : machine.number("spent", given);
    if (spent > length)
      throw new CairnError("invalid", `spent is ${spent}, but the chain has only ${length} values`);
    if (spent > 0 && seed === null)
      throw new CairnError("invalid", "spent needs the seed of the chain that was being released");
    await machine.call("holder_create", length, length - spent);
    return unload(machine, machine.takeText(), length);
  });
}

export function parse(saved: Uint8Array): Promise<Held> {
  const state = readState(saved);
  return Machine.use({}, async (machine) => {
    load(machine, state);
    const { position, holder_remaining } = machine.exports;
    return { ...state, length: position(), remaining: holder_remaining() };
  });
}

/** Refuses a chain that has another length or function than one that is given. */
export function checkKind(held: Held, wanted: Partial<ChainOptions>): Promise<void> {
  return Machine.use({}, async (machine) => {
    const [name] = held.anchor.split(":");
    const length = machine.number("length", wanted.length ?? held.length);
    machine.check(
      machine.exports.function_name(machine.text("the function", wanted.function ?? name)),
    );
    const [stored, asked] = [`${name}:${held.length}`, `${machine.takeText()}:${length}`];
    if (stored !== asked)
      throw new CairnError(
        "foreign",
        `the store has a chain ${stored}, not ${asked}; a new chain needs a store of its own`,
      );
  });
}

/** The next `count` values, and the chain after them. */
export function spend(held: Held, count: number, options: WorkOptions): Promise<[string[], Held]> {
  return Machine.use(options, async (machine) => {
    const total = machine.number("count", count);
    if (total > MOST_RESERVED)
      throw new CairnError("invalid", "at most a million values can be reserved at once");
    if (total > held.remaining)
      throw new CairnError("exhausted", `too few values left: the chain has ${held.remaining}`);
    load(machine, held);
    const values: string[] = [];
    machine.progress = () => ({ stage: "hashing", done: values.length, total });
    while (values.length < total) {
      await machine.call("holder_next");
      values.push(machine.takeText());
    }
    return [values, unload(machine, held.anchor, held.length)];
  });
}

/** The value at a position, spent or not. */
export function valueAt(held: Held, position: number, options: WorkOptions): Promise<string> {
  return Machine.use(options, async (machine) => {
    load(machine, held);
    const total = position - held.remaining + 1;
    machine.progress = () => ({ stage: "hashing", done: machine.hashes, total });
    await machine.call("holder_peek", position);
    return machine.takeText();
  });
}
