// What a site has written at the top of the file: its name, its chain, and its outcome function.
import { calculator } from "./calculator.js";
import { element } from "./dom.js";

/** @param {string} name */
const setting = (name) =>
  document.querySelector(`meta[name="site-${name}"]`)?.getAttribute("content")?.trim() ?? "";

const name = setting("name");

/** What the form starts with. */
export const siteEntries = {
  anchor: setting("anchor"),
  salt: setting("salt"),
  formula: setting("formula"),
};

/** Empty if the site has no outcome function. */
export const outcomeHeading = element("site-outcome").textContent?.trim()
  ? setting("outcome") || "Outcome"
  : "";

export function showSite() {
  if (!name) return;
  element("brand").textContent = name;
  document.title = `${name}: check a game`;
}

/** @param {string} anchor */
const digitsOf = (anchor) => anchor.toLowerCase().replace(/^(.*:)?(0x)?/, "");

/**
 * Anyone can send a link with a chain or a salt of their own. Its verdict must not pass for the
 * site's.
 * @param {import("./form.js").Entries} entries
 */
export function siteWarning({ anchor, salt, formula }) {
  const own = siteEntries;
  const other = [
    own.anchor && anchor && digitsOf(anchor) !== digitsOf(own.anchor) && "hash",
    own.salt && salt && salt !== own.salt && "salt",
    own.formula && salt && formula !== own.formula && "formula",
  ].find(Boolean);
  return other
    ? `This result is for another ${other} than the one that ${name || "the site"} put on this page.`
    : "";
}

/**
 * Takes `{ value, round }`. The site's script runs in a worker, where it needs no entry in the
 * content security policy, and can neither freeze the page nor change a verdict.
 */
export const outcomeOf = calculator("site-outcome outcome-worker");
