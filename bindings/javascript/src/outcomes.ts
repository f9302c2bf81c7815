import { WasmInstance } from "./instance.js";
import { warnOfUnknown, warnOnce, WORK } from "./options.js";
import { sliceIsOver } from "./turns.js";
import type { Outcome, OutcomesOptions, Value } from "./types.js";
import { textOf } from "./value.js";

/** @internal Gives `take` the round of `value`, and then each earlier one. */
export function listOutcomes(
  value: Value,
  options: OutcomesOptions,
  take: (hex: string, cents: number) => void,
): Promise<void> {
  return WasmInstance.use({ ...options }, async (wasm) => {
    const salt = wasm.text("the salt", options?.salt);
    wasm.check(wasm.exports.formula_open(wasm.text("the formula", options.formula), salt));
    const total = wasm.number("count", options.count ?? 1);
    const text = textOf("the value", value);
    const start = wasm.text("the value", text);
    const name = wasm.optionalText("the function", options.function);
    let done = 0;
    wasm.progress = () => ({ stage: "hashing", done, total });
    for (let finished = false; !finished;) {
      if (sliceIsOver()) await wasm.rest();
      finished = wasm.advance("outcomes", start, name, total);
      if (total > 1 && !name && !text.includes(":"))
        warnOnce(
          "the earlier rounds assume the function sha256-hex, and are false for a chain of any " +
            "other, such as sha256; name the chain's function",
        );
      for (; wasm.given.length > 0; done++) {
        const [hex, cents] = wasm.takeText().split(" ");
        take(hex, Number(cents));
      }
    }
  });
}

/**
 * A crash game's multiplier for a value, and for each earlier round, `count` in all. That proves
 * nothing: `audit` ties values to an anchor.
 */
export async function outcomes(value: Value, options: OutcomesOptions): Promise<Outcome[]> {
  warnOfUnknown("outcomes", options, ["salt", "formula", "count", "function", ...WORK]);
  const rounds: Outcome[] = [];
  await listOutcomes(value, options, (hex, cents) =>
    rounds.push({ value: hex, outcome: cents / 100 }),
  );
  return rounds;
}
