/** A value as hex or as bytes. */
export type Value = string | Uint8Array;

/** How far a stage has come. `total` is the most that it can take, or Infinity if not known. */
export interface Progress {
  stage: "hashing" | "reading" | "searching";
  done: number;
  total: number;
}

export interface WorkOptions {
  /** Called every few milliseconds during long work. */
  onProgress?: (progress: Progress) => void;
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface ChainOptions extends WorkOptions {
  seed: Value;
  /** How many values can be released, from 1 to 2^48. */
  length: number;
  /** A name with any options, such as "keccak256,salt=00ff". The default is "sha256". */
  function?: string;
}

export interface VerifyOptions extends WorkOptions {
  /** The most steps from one value to the next. The default is the cairn command's. */
  window?: number;
}

export interface AuditOptions extends VerifyOptions {
  /** For an anchor that names none. By default, those of its width are tried. */
  function?: string;
  /** The field to check: its name, or a column's number from 1. By default, each on the chain. */
  field?: string | number;
  /** The field with the site's own round numbers, to check those too. */
  rounds?: string | number;
  /** "csv", "json", "markup", "xlsx" or "text". By default, it is told from the history's start. */
  format?: string;
  /** A crash game's salt, as text, exactly as the site published it. Multipliers are then checked. */
  salt?: string;
  /** As for `outcomes`. By default, those that sites have been seen to use are tried. */
  formula?: string;
  /** The field with the multipliers. By default, each that fits. */
  outcomes?: string | number;
  /** Makes each warning a fault. */
  strict?: boolean;
}

/** Released values as someone exported them. Bytes are a whole file, and a list has one value an item. */
export type History =
  | string
  | Uint8Array
  | ArrayBuffer
  | Iterable<Value>
  | Blob
  | Response
  | ReadableStream<string | Uint8Array>
  | AsyncIterable<string | Uint8Array>;

/** What `cairn audit --json` prints. A round is a value's distance below the anchor. */
export interface Report {
  /** There is a value, and no fault. */
  proved: boolean;
  /** As given or found. */
  function: string | null;
  /** How many different values were proved. */
  values: number;
  first_round: number | null;
  last_round: number | null;
  /** Rounds between those two that the history lacks. */
  missing: number;
  /** Values passed over as seen before. */
  repeats: number;
  /** The names of fields whose values were not checked. */
  unchecked: string[];
  /** The first 100. */
  faults: { line: number; cause: string }[];
  /** What is odd but proves nothing false, such as a skipped value. The first 100. */
  warnings: { line: number; cause: string }[];
  /** Values whose search was cut short. They are neither proved nor false. */
  undecided: number;
  /** As given or found. */
  format: string;
  /** The field with the site's own round numbers, as given or found. */
  rounds: string | null;
  /** As given or found; null without a salt. */
  formula: string | null;
  /** How many multipliers were confirmed. */
  outcomes: number;
  /** The names of the fields whose values were checked. */
  fields: string[];
  /** The names of the fields whose multipliers were checked. */
  outcome_fields: string[];
  /** The report in a few plain sentences, a line each. It is not in the command's JSON. */
  text: string;
}

export interface OutcomesOptions extends WorkOptions {
  /** The game's salt, as text, exactly as the site published it. */
  salt: string;
  /** "bustabit", "bcgame", "stake" or "classic", with any options: "stake,edge=2". */
  formula: string;
  /** How many rounds, newest first. The default is 1. */
  count?: number;
  /** For earlier rounds. The default is the link's own, or "sha256-hex" for bare hex. */
  function?: string;
}

/** An item of what `cairn outcomes --json` prints. */
export interface Outcome {
  /** The round's value, in hex. */
  value: string;
  /** Its multiplier, such as 2.1. */
  outcome: number;
}
