// The verdict's panel.
import { element, make } from "./dom.js";

const EXTRAS = ["picture", "computed", "chain-kind", "move-salt", "share", "earlier", "technical"];

/**
 * Shows the words alone. What else the panel has is hidden, until its own code shows it.
 * @param {import("./words.js").Words} words
 * @param {string} [warning]  about a hash or a salt that is not the site's
 */
export function tell({ kind, headline, notes = [], sentences }, warning = "") {
  element("verdict").dataset.kind = kind;
  element("headline").textContent = headline;
  element("notes").replaceChildren(
    ...notes.map((note) => make("p", { class: "notice", "data-kind": note.kind }, note.text)),
  );
  element("sentences").replaceChildren(...sentences.map((text) => make("p", {}, text)));
  element("other-anchor").textContent = warning;
  element("other-anchor").hidden = !warning;
  for (const id of EXTRAS) element(id).hidden = true;
}

/** @param {string} text  as `cairn audit` prints it */
export function showTechnicalReport(text) {
  element("report").textContent = text;
  element("technical").hidden = false;
}
