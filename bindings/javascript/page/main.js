// What the page does when asked: check, list earlier games, try an example, or follow a link.
import { bringForward, element, field, onSubmit, showPanels } from "./dom.js";
import { chooseFormula, fillForm, formulaChoices, listenToForm, readForm } from "./form.js";
import { readLink, showLink } from "./link.js";
import { makeFormulaButtons, multiplierBy } from "./multipliers.js";
import { drawPicture } from "./picture.js";
import { startProgress } from "./progress.js";
import { rowCount, valueAt } from "./rows.js";
import { showSite, siteEntries, siteWarning } from "./site.js";
import { changeMultipliers, listenToTable, showTable } from "./table.js";
import { runTask, stopTask } from "./task.js";
import { showTechnicalReport, tell } from "./verdict.js";
import * as words from "./words.js";

/** @typedef {import("./form.js").Entries} Entries */

const USUAL_EARLIER = 1000;
const MOST_EARLIER = 1_000_000;

/** A chain's hash starts so by chance once in 4 billion times, and every Bitcoin block's does. */
const BLOCK_HASH = /(?<![=\w])(0x)?0{8}[0-9a-f]{56}\b/i;

/** @type {Parameters<typeof showPanels>} What to go back to if the work is stopped. */
let settled = ["welcome"];

/** @param {Parameters<typeof showPanels>} panels */
function settle(...panels) {
  settled = panels;
  showPanels(...panels);
  bringForward(panels[0]);
}

/** @param {Error} error */
function fail({ message }) {
  tell(words.failureWords(message));
  element("anchor").setAttribute("aria-invalid", String(message.startsWith("the anchor:")));
  settle("verdict");
}

/** @param {Entries} entries */
const formulaOf = (entries) => entries.formula ?? formulaChoices()[0].formula;

/** @param {Entries} entries */
const multiplierFor = (entries) =>
  entries.salt ? multiplierBy(entries.salt, formulaOf(entries)) : undefined;

/**
 * Shows one game's multiplier by each formula. The player's choice goes into `entries`.
 * @param {Entries} entries
 * @param {Uint8Array} value
 */
async function offerFormulas(entries, value) {
  element("which-game").textContent = entries.value ? "This game" : "The first game";
  await makeFormulaButtons(value, entries.salt, formulaOf(entries), (formula) => {
    entries.formula = formula;
    chooseFormula(formula);
    changeMultipliers(multiplierFor(entries));
    if (entries.value) showLink(entries);
  });
  element("computed").hidden = false;
}

/**
 * @param {number} most
 * @param {(count: number) => Promise<{ rows: import("./rows.js").Rows }>} list
 * @param {Entries} entries
 */
function offerEarlier(most, list, entries) {
  const howMany = field("how-many");
  howMany.max = String(Math.min(most, MOST_EARLIER));
  howMany.value = String(Math.min(most, USUAL_EARLIER));
  element("earlier").hidden = false;
  element("earlier").onsubmit = (event) => {
    event.preventDefault();
    list(howMany.valueAsNumber).then(({ rows }) => {
      showTable(rows, multiplierFor(entries));
      settle("listing", "verdict");
    }, fail);
  };
}

/** @param {ReturnType<typeof readForm>} form  with a published hash */
async function audit({ anchor, entries, history, options }) {
  const { value, salt } = entries;
  const request = { anchor, size: history.size, options };
  const result = await runTask("check", request, startProgress(), history);
  const { report, rows } = result;
  const single = rowCount(rows) === 1;
  const round = rows.rounds[0];
  const firstProved = rows.rounds.findIndex((each) => each > 0);
  const statesNone = !result.saltProblem && !rows.stated.some((cents) => cents > 0);
  const computes = salt && statesNone && firstProved >= 0;
  tell(words.resultWords(result, Boolean(salt)), siteWarning(entries));
  showTechnicalReport(report.text);
  drawPicture(result);
  showTable(rows, computes ? multiplierFor(entries) : undefined);
  if (computes) await offerFormulas(entries, valueAt(rows, firstProved));
  if (single && value) showLink(entries);
  const name = report.function;
  // A salted step depends on its position, so a value does not serve as the seed of a chain.
  if (single && round > 1 && name && !name.includes("salt=")) {
    const start = { value: valueAt(rows, 0), round, function: name };
    /** @param {number} count */
    const list = (count) => runTask("earlier", { ...start, count }, startProgress());
    offerEarlier(round - 1, list, entries);
  }
}

/** @param {Entries} entries  with a value and a salt */
async function listUnproved(entries) {
  const { value, salt, function: name } = entries;
  const start = { value, salt, formula: formulaOf(entries), function: name };
  /** @param {number} count */
  const list = (count) => runTask("unproved", { ...start, count }, startProgress());
  const { rows } = await list(USUAL_EARLIER);
  tell(words.UNPROVED, siteWarning(entries));
  showTable(rows, multiplierFor(entries));
  await offerFormulas(entries, valueAt(rows, 0));
  showLink(entries);
  offerEarlier(Infinity, list, entries);
}

async function check() {
  const form = readForm();
  const { anchor, value, salt } = form.entries;
  element("anchor").removeAttribute("aria-invalid");
  element("outdated").hidden = true;
  stopTask();
  showLink();
  tell(words.STOPPED);
  settled = ["verdict"];
  const isSalt = BLOCK_HASH.test(anchor ?? "");
  if (isSalt || !(anchor || (value && salt))) {
    tell(isSalt ? words.SALT_AS_PUBLISHED : words.NEEDS_PUBLISHED);
    element("anchor").setAttribute("aria-invalid", "true");
    element("move-salt").hidden = !isSalt;
    return settle("verdict");
  }
  await (anchor ? audit(form) : listUnproved(form.entries));
  settle("verdict", "listing");
}

/** @param {string} kind */
async function tryExample(kind) {
  fillForm(await runTask("example", { kind }));
  await check();
}

function followLink() {
  const linked = readLink();
  if (!linked.anchor && !linked.value) return;
  /** @type {Entries} */
  const entries = { ...siteEntries, ...linked };
  fillForm(entries);
  if (entries.value && (entries.anchor || entries.salt)) check().catch(fail);
}

showSite();
fillForm(siteEntries);
listenToForm();
listenToTable();
// Of all that the page needs, Safari and Firefox got this last.
element("too-old").hidden = "DecompressionStream" in window;
onSubmit("form", () => check().catch(fail));
element("form").oninput = () => (element("outdated").hidden = false);
element("stop").onclick = () => {
  stopTask();
  settle(...settled);
};
element("move-salt").onclick = () => {
  field("salt").value = field("anchor").value.match(BLOCK_HASH)?.[0] ?? "";
  field("anchor").value = "";
  check().catch(fail);
};
for (const button of element("examples").querySelectorAll("button"))
  button.onclick = () => tryExample(button.value).catch(fail);
window.onhashchange = followLink;
followLink();
