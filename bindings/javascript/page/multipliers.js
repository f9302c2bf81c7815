// Multipliers that no history states. The page works them out, and the player compares.
import { calculator } from "./calculator.js";
import { element, make } from "./dom.js";
import { formulaChoices } from "./form.js";

const ask = calculator("chain-worker");

/** @typedef {(value: Uint8Array) => Promise<string>} Multiply */

/**
 * @param {string} salt
 * @param {string} formula
 * @returns {Multiply}
 */
export const multiplierBy = (salt, formula) => (value) =>
  ask({ request: { value: value.slice(), salt, formula } });

/**
 * One hash cannot show which formula its site uses, so this offers its multiplier by each.
 * @param {Uint8Array} value
 * @param {string} salt
 * @param {string} chosen
 * @param {(formula: string) => void} choose
 */
export async function makeFormulaButtons(value, salt, chosen, choose) {
  const buttons = formulaChoices().map(async ({ formula, label }) => {
    const result = make("b", {}, await multiplierBy(salt, formula)(value));
    const button = make("button", { type: "button", value: formula }, result, ` ${label}`);
    button.onclick = () => {
      press(formula);
      choose(formula);
    };
    return button;
  });
  element("formulas").replaceChildren(...(await Promise.all(buttons)));
  press(chosen);
}

/** @param {string} formula */
function press(formula) {
  for (const button of element("formulas").querySelectorAll("button")) {
    button.setAttribute("aria-pressed", String(button.value === formula));
    if (button.value !== formula) continue;
    element("multiplier").textContent = button.firstChild?.textContent ?? "";
    element("formula-name").textContent = button.lastChild?.textContent?.trim() ?? "";
  }
}
