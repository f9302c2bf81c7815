// Multipliers that no history confirms. One hash cannot show which formula its site uses, so none is
// shown as the game's until the player picks the site, or types the multiplier that they saw.
import { calculator } from "./calculator.js";
import { element, field, make, press } from "./dom.js";
import { formulaChoices } from "./form.js";
import { multiplier } from "./format.js";
import { comparisonWords } from "./words.js";

const ask = calculator("chain-worker");

/**
 * @typedef {(value: Uint8Array) => Promise<string>} Multiply
 * @typedef {{ formula: string, label: string, result: string }} Candidate
 */

/**
 * @param {string} salt
 * @param {string} formula
 * @returns {Multiply}
 */
export const multiplierBy = (salt, formula) => (value) =>
  ask({ request: { value: value.slice(), salt, formula } });

/** As the page writes it, or empty. */
function seenMultiplier() {
  const typed = field("seen")
    .value.replace(/[, '](?=\d{3})/g, "")
    .match(/^\s*(\d+)(?:[.,](\d{1,2}))?\s*[x×]?\s*$/i);
  return typed ? multiplier(Number(typed[1] + (typed[2] ?? "").padEnd(2, "0"))) : "";
}

/**
 * @param {{ value: Uint8Array, name: string, salt: string, formula?: string }} game
 * @param {(formula: string) => void} choose
 */
export async function offerFormulas({ value, name, salt, formula }, choose) {
  /** @type {Candidate[]} */
  const candidates = await Promise.all(
    formulaChoices().map(async (choice) => ({
      ...choice,
      result: await multiplierBy(salt, choice.formula)(value),
    })),
  );
  let chosen = candidates.find((candidate) => candidate.formula === formula);

  function show() {
    press("formulas", chosen?.formula);
    element("comparison").replaceChildren(
      ...comparisonWords(name, candidates, seenMultiplier(), chosen).map((text, i) =>
        i % 2 ? make("b", {}, text) : text,
      ),
    );
  }
  element("formulas").replaceChildren(
    ...candidates.map((candidate) => {
      const button = make("button", { type: "button", value: candidate.formula }, candidate.label);
      button.onclick = () => {
        chosen = candidate;
        show();
        choose(candidate.formula);
      };
      return button;
    }),
  );
  field("seen").value = "";
  field("seen").oninput = show;
  show();
  element("computed").hidden = false;
}
