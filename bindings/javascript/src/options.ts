// Options that a call does not know. Programs that pass them must go on working, so they only warn.
import type { WorkOptions } from "./types.js";

/** The options of every call that can take long. */
export const WORK: (keyof WorkOptions)[] = ["onProgress", "signal"];

const warned = new Set<string>();

export function warnOnce(warning: string): void {
  if (!warned.has(warning)) console.warn(`cairn-chain: ${warning}`);
  warned.add(warning);
}

/** Warns once of each name that is not `known`. It never shows a value, which may be a seed. */
export function warnOfUnknown<T extends object>(
  call: string,
  options: T | undefined,
  known: (keyof T & string)[],
): void {
  const ignored =
    typeof options === "object" || options === undefined
      ? Object.keys(options ?? {})
          .filter((name) => !known.some((each) => each === name))
          .map((name) => `the unknown option '${name}'`)
      : [`a ${typeof options} in place of an object of options`];
  for (const what of ignored) warnOnce(`${call} ignores ${what}; it takes ${known.join(", ")}`);
}
