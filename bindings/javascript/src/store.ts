// Where a Holder keeps its state.

/** The rounds that a save spends. For a new chain there are none: `firstRound` is `lastRound + 1`. */
export interface Spending {
  anchor: string;
  firstRound: number;
  lastRound: number;
}

/**
 * Stores `state` durably, in place of `previous`, which is null for a new chain. Both are as secret
 * as the seed. It must throw, reject or return false if it fails, or if `previous` is not what is
 * stored. It must not wait for a call on the same Holder. It gets `spending` only if it declares a
 * third parameter, without a default.
 */
export type Save = (state: Uint8Array, previous: Uint8Array | null, spending: Spending) => unknown;

/** A place for one chain, which processes may share. */
export interface Store {
  /** The state that was saved last, or null if there is none. */
  load: () => Promise<Uint8Array | null>;
  /** True once `state` is durable. False, with nothing changed, if `previous` is not what is stored. */
  save: (state: Uint8Array, previous: Uint8Array | null, spending: Spending) => Promise<boolean>;
}
