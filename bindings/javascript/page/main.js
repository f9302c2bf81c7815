// What the page does when asked: check, list earlier games, try an example, or follow a link.
import { bringForward, element, field, make, onSubmit, press, showPanels } from "./dom.js";
import { chooseFormula, fillForm, listenToForm, readForm } from "./form.js";
import { readLink, showLink } from "./link.js";
import { multiplierBy, offerFormulas } from "./multipliers.js";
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
const multiplierFor = ({ salt, formula }) =>
  salt && formula ? multiplierBy(salt, formula) : undefined;

/**
 * Asks for the site, for one game's multiplier. The player's choice goes into `entries`.
 * @param {Entries} entries
 * @param {Uint8Array} value
 * @param {() => void} update
 */
function askForSite(entries, value, update = () => changeMultipliers(multiplierFor(entries))) {
  const name = entries.value ? "this game" : "the first game";
  return offerFormulas({ value, name, salt: entries.salt, formula: entries.formula }, (formula) => {
    entries.formula = formula;
    chooseFormula(formula);
    if (entries.value) showLink(entries);
    update();
  });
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
  const computes = result.hints.includes("noneStated") && firstProved >= 0;
  tell(words.resultWords(result, Boolean(salt)), siteWarning(entries));
  showTechnicalReport(report.text);
  drawPicture(result);
  showTable(rows, computes ? multiplierFor(entries) : undefined);
  if (computes) await askForSite(entries, valueAt(rows, firstProved));
  else if (result.saltProblem && firstProved >= 0)
    await askForSite(entries, valueAt(rows, firstProved), () => check().catch(fail));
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

/**
 * Lists a game, and the earlier ones once the hash function is chosen.
 * @param {Entries} entries  with a value and a salt
 */
async function listUnproved(entries) {
  const { value, salt } = entries;
  /** @param {number} count */
  const list = (count) =>
    runTask("unproved", { value, salt, function: entries.function, count }, startProgress());
  const isChosen = Boolean(entries.function) || value.includes(":");
  const { rows, before } = await list(isChosen ? USUAL_EARLIER : 0);
  tell(words.UNPROVED, siteWarning(entries));
  showTable(rows, multiplierFor(entries));
  await askForSite(entries, valueAt(rows, 0));
  showLink(entries);
  if (isChosen) offerEarlier(Infinity, list, entries);
  element("chain-kinds").replaceChildren(
    ...before.map(([name, hash]) => {
      const start = make("b", { class: "hex" }, `${hash.slice(0, 8)}…`);
      const button = make(
        "button",
        { type: "button", value: name },
        start,
        ` ${words.SITES[name]}`,
      );
      button.onclick = () => {
        field("function").value = name;
        check().catch(fail);
      };
      return button;
    }),
  );
  press("chain-kinds", entries.function);
  element("chain-kind").hidden = before.length === 0;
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
