// The form: what is typed, pasted, chosen or dropped.
import { element, field } from "./dom.js";
import { size } from "./format.js";

/**
 * What is set in the form, by id. `value` is there if the history is one hash and nothing else.
 * @typedef {Record<string, string>} Entries
 */

const FOLDED = ["function", "window", "field", "rounds", "outcomes", "format"]; // under "Options"
const IDS = ["anchor", "salt", "formula", ...FOLDED];

/** Hex, or a link. */
const ONE_HASH = /^(\S{1,300}:)?\w{1,200}$/;

const formulas = /** @type {HTMLSelectElement} */ (element("formula"));

/** A text box that is given megabytes freezes the page, so a longer paste is kept as a file is. */
const LONGEST_PASTE = 100_000;

/** @type {File | undefined} */
let attachment;

/** @param {File} [file] */
function attach(file) {
  attachment = file;
  element("form").dispatchEvent(new Event("input"));
  field("values").hidden = field("values").disabled = Boolean(file);
  element("attachment").hidden = !file;
  element("attachment-name").textContent = file?.name ?? "";
  element("attachment-size").textContent = size(file?.size ?? 0);
}

/** @param {File} [file] */
function receive(file) {
  if (!file) return;
  attach(file);
  element(field("anchor").value ? "check" : "anchor").focus();
}

export function readForm() {
  /** @type {Entries} */
  const entries = {};
  for (const id of IDS) if (field(id).value.trim()) entries[id] = field(id).value.trim();
  const { anchor, window, salt, formula, outcomes, ...named } = entries;
  const options = {
    ...named,
    ...(window && { window: Number(window) }),
    ...(salt && { salt, formula, outcomes }),
  };
  const text = field("values").value;
  if (!attachment && ONE_HASH.test(text.trim())) entries.value = text.trim();
  return { anchor, entries, options, history: attachment ?? new Blob([text]) };
}

/** The formulas in the menu, without "Not sure". */
export const formulaChoices = () =>
  [...formulas.options].slice(1).map(({ value, text }) => ({ formula: value, label: text }));

/** @param {string} formula  which a link or a site may have that the menu lacks */
export function chooseFormula(formula) {
  formulas.value = formula;
  if (formulas.selectedIndex < 0) formulas.add(new Option(formula, formula, false, true));
}

/** @param {Entries} entries */
export function fillForm(entries) {
  attach();
  field("values").value = entries.value ?? "";
  for (const id of IDS) field(id).value = entries[id] ?? "";
  chooseFormula(entries.formula ?? "");
  if (FOLDED.some((id) => entries[id])) element("options").setAttribute("open", "");
}

export function listenToForm() {
  element("choose").onclick = () => field("file").click();
  field("file").onchange = () => {
    receive(field("file").files?.[0]);
    field("file").value = "";
  };
  element("detach").onclick = () => {
    attach();
    element("values").focus();
  };
  element("values").onpaste = (event) => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (text.length <= LONGEST_PASTE) return;
    event.preventDefault();
    receive(new File([text], "Pasted text"));
  };
  document.ondragover =
    document.ondragleave =
    document.ondrop =
      (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        document.body.classList.toggle("dropping", event.type === "dragover");
        if (event.type === "drop") receive(event.dataTransfer.files[0]);
      };
}
