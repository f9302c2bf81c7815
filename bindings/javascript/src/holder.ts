// When a held chain is saved and loaded, so that no value leaves twice.
import { CairnError } from "./error.js";
import { checkKind, parse, spend, start, valueAt, type Held, type StartOptions } from "./held.js";
import { WasmInstance } from "./instance.js";
import { warnOfUnknown, WORK } from "./options.js";
import { writeState } from "./state.js";
import type { Save, Store } from "./store.js";
import { unlessAborted } from "./turns.js";
import type { WorkOptions } from "./types.js";

export interface HolderOptions extends StartOptions {
  save: Save;
}

export interface OpenOptions extends WorkOptions {
  /** For a new chain. Without it, an empty store is an error. */
  length?: number;
  /** For a new chain. The default is "sha256". */
  function?: string;
}

/** A Store, or a bare `save`, with which a Holder cannot learn what others have spent. */
interface Storage {
  save: Save;
  load?: Store["load"];
}

const MOST_TRIES = 1000;
const OWN_CALL = Symbol();

function storageOfSave(save: Save): Storage {
  if (typeof save !== "function")
    throw new CairnError("invalid", "a Holder needs a function save, to store its state");
  // One with a rest or default parameter may count on getting only the two states.
  const plain = save as (state: Uint8Array, previous: Uint8Array | null) => unknown;
  return { save: save.length > 2 ? save : (state, previous) => plain(state, previous) };
}

// A count of rows, or no answer at all, must not pass for success.
function storageOfStore(store: Store): Required<Storage> {
  if (typeof store?.load !== "function" || typeof store.save !== "function")
    throw new CairnError("invalid", "Holder.open needs a store, from fileStore or sqlStore");
  return {
    load: () => store.load(),
    async save(...args) {
      const saved = await store.save(...args);
      if (typeof saved === "boolean") return saved;
      throw new CairnError("invalid", "a store's save must give true or false");
    },
  };
}

const roundOf = ({ length, remaining }: Held) => length - remaining;

async function trySave({ save }: Storage, held: Held, previous: Held | null): Promise<boolean> {
  const firstRound = roundOf(previous ?? held) + 1;
  const spending = { anchor: held.anchor, firstRound, lastRound: roundOf(held) };
  return (await save(writeState(held), previous && writeState(previous), spending)) !== false;
}

const notSaved = (why: string) =>
  new CairnError("system", `save returned false, so no value was released; ${why}`);

/** Releases a chain's values one after another, each only once it is saved as spent. */
export class Holder {
  readonly #storage: Storage;
  #held: Held; // always a state that has been stored
  #wentBack?: CairnError; // others may since have released its rounds again, so it stays failed
  #queue: Promise<unknown> = Promise.resolve();

  private constructor(call: symbol, storage: Storage, held: Held) {
    if (call !== OWN_CALL)
      throw new CairnError("invalid", "use Holder.open, Holder.create or Holder.restore");
    this.#storage = storage;
    this.#held = held;
  }

  /** Opens the store's chain, or makes one there from a random seed. Processes may share it. */
  static async open(store: Store, options: OpenOptions = {}): Promise<Holder> {
    const storage = storageOfStore(store);
    if ("seed" in Object(options) || "spent" in Object(options))
      throw new CairnError(
        "invalid",
        "Holder.open takes no seed or spent, as a lost store would then repeat values; " +
          "call Holder.create once, with the store's save",
      );
    warnOfUnknown("Holder.open", options, ["length", "function", ...WORK]);
    const { length } = options;
    const load = () => unlessAborted(storage.load(), options.signal);
    let saved = await load();
    if (!saved && length !== undefined) {
      const held = await start({ ...options, length });
      if (await unlessAborted(trySave(storage, held, null), options.signal))
        return new Holder(OWN_CALL, storage, held);
      saved = await load(); // another process was first
      if (!saved) throw notSaved("yet the store is empty");
    }
    if (!saved)
      throw new CairnError("invalid", "the store is empty; give a length to make a chain");
    const held = await parse(saved);
    await checkKind(held, options);
    return new Holder(OWN_CALL, storage, held);
  }

  /** Makes a chain, which takes `length` hashes, and saves it. */
  static async create(options: HolderOptions): Promise<Holder> {
    const storage = storageOfSave(options?.save);
    warnOfUnknown("Holder.create", options, [
      "length",
      "save",
      "function",
      "seed",
      "spent",
      ...WORK,
    ]);
    const held = await start(options);
    if (!(await trySave(storage, held, null)))
      throw notSaved("a chain may be stored there already");
    return new Holder(OWN_CALL, storage, held);
  }

  /** Goes on from the state that was saved last. An older one would release values again. */
  static async restore(saved: Uint8Array, options: { save: Save }): Promise<Holder> {
    const storage = storageOfSave(options?.save);
    warnOfUnknown("Holder.restore", options, ["save"]);
    return new Holder(OWN_CALL, storage, await parse(saved));
  }

  /** The link to publish. */
  get anchor(): string {
    return this.#held.anchor;
  }

  /** How many values the chain has, spent or not. */
  get length(): number {
    return this.#held.length;
  }

  /** The last round that this Holder knows to be spent, or 0. */
  get round(): number {
    return roundOf(this.#held);
  }

  /** How many values are left after that round. */
  get remaining(): number {
    return this.#held.remaining;
  }

  /** Spends the next value. It resolves to its hex only once `save` has succeeded. */
  async next(options: WorkOptions = {}): Promise<string> {
    warnOfUnknown("next", options, WORK);
    return (await this.#spend(1, { ...options }))[0];
  }

  /** Spends the next `count` values, at most a million, with one save. With fewer left it spends none. */
  reserve(count: number, options: WorkOptions = {}): Promise<string[]> {
    warnOfUnknown("reserve", options, WORK);
    return this.#spend(count, options);
  }

  /** The value of a round that is already spent; the first is round 1. */
  async peek(round: number, options: WorkOptions = {}): Promise<string> {
    warnOfUnknown("peek", options, WORK);
    // It waits for earlier calls, but later ones need not wait for its hashing.
    const [held, position] = await this.#inTurn(options, async () => {
      const wanted = await WasmInstance.use(options, async (wasm) => wasm.number("round", round));
      if (wanted > this.round) await this.#catchUp();
      if (wanted > this.round)
        throw new CairnError("invalid", `round ${round} has not been released`);
      return [this.#held, this.length - wanted] as const;
    });
    return valueAt(held, position, options);
  }

  /** The seed as hex, to move the chain elsewhere. Whoever sees it knows every value. */
  exportSeed(): Promise<string> {
    return valueAt(this.#held, 0, {});
  }

  #spend(count: number, options: WorkOptions): Promise<string[]> {
    return this.#inTurn(options, async () => {
      for (let tries = 0; tries < MOST_TRIES; tries++) {
        const [values, held] = await spend(this.#held, count, options);
        if (!this.#wentBack && (await trySave(this.#storage, held, this.#held))) {
          this.#held = held;
          return values;
        }
        if (!(await this.#catchUp())) throw notSaved("the stored state may not be this Holder's");
      }
      throw notSaved(`another process was first ${MOST_TRIES} times running`);
    });
  }

  /** Takes up the stored state. True if that is further on. */
  async #catchUp(): Promise<boolean> {
    if (!this.#storage.load) return false;
    const saved = await this.#storage.load();
    const held = saved && (await parse(saved));
    if (held?.anchor !== this.anchor)
      throw new CairnError("foreign", "the store no longer has this chain");
    const ahead = roundOf(held) - this.round;
    if (ahead < 0)
      this.#wentBack ??= new CairnError(
        "damaged",
        `the store has gone back from round ${this.round} to ${roundOf(held)}, as after a ` +
          "restored backup, and would repeat values; change to a new chain",
      );
    if (this.#wentBack) throw this.#wentBack;
    this.#held = held;
    return ahead > 0;
  }

  /** A signal ends the wait. A save that has begun goes on, and later calls wait for it. */
  #inTurn<T>(options: WorkOptions, work: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(work);
    this.#queue = result.then(
      () => {},
      () => {},
    );
    return unlessAborted(result, options?.signal);
  }
}
