// The table. Only one page of it exists at a time, so its length does not slow it down.
import { element, field, make, onSubmit } from "./dom.js";
import { count, hex, multiplier, plural } from "./format.js";
import { FAULTS, findingAt, numberAt, rowCount, valueAt } from "./rows.js";
import { outcomeHeading, outcomeOf } from "./site.js";

/** @typedef {import("./multipliers.js").Multiply} Multiply */

const PAGE = 10;

/** @type {Record<import("./rows.js").Finding, [kind: string, words: string]>} */
const FINDINGS = {
  proved: ["proved", "Genuine"],
  repeat: ["repeat", "Repeat"],
  false: ["false", "Not genuine"],
  multiplier: ["false", "Wrong multiplier"],
  misplaced: ["false", "Out of place"],
  warning: ["warning", "Warning"],
  unchecked: ["unsure", "Not checked"],
  undecided: ["unsure", "Undecided"],
  unproved: ["repeat", "Not yet proved"],
};

/** @type {import("./rows.js").Rows} */
let rows;
/** @type {number[]} The indices of the rows that are listed. A place is an index into this. */
let listed = [];
/** @type {Multiply | undefined} */
let multiply;
let top = 0;
let firstProblem = -1; // a place
let has = { proof: false, numbers: false, multipliers: false };

/**
 * @param {string} name  its class
 * @param {string} label  for a narrow screen, which has no headings
 * @param {...(Node | string)} children
 */
const cell = (name, label, ...children) =>
  make("td", { class: name, ...(label && { "data-label": label }) }, ...children);

/** @param {number} index */
function gameCell(index) {
  if (!rows.rounds) return cell("round", "", index ? `${count(index)} before` : "This game");
  if (has.numbers) return cell("round", "Game", String(numberAt(rows, index) ?? "–"));
  return cell("round", "Round", rows.rounds[index] ? count(rows.rounds[index]) : "–");
}

/** @param {number} index */
function multiplierCell(index) {
  const made = cell("multiplier", "");
  const [cents, stated] = [rows.outcomes?.[index], rows.stated?.[index] ?? 0];
  if (multiply && rows.rounds?.[index] !== 0)
    void multiply(valueAt(rows, index)).then((text) => made.append(text));
  else if (cents) made.append(multiplier(cents));
  if (cents && cents !== stated && (stated || findingAt(rows, index) === "multiplier"))
    made.append(" ", make("small", {}, `stated ${multiplier(stated)}`));
  return made;
}

/**
 * @param {number} index
 * @param {string} value
 */
function outcomeCell(index, value) {
  const made = cell("outcome", outcomeHeading);
  const round = rows.rounds?.[index];
  if (round) void outcomeOf({ value, round }).then((text) => made.append(text));
  return made;
}

/**
 * @param {number} index
 * @param {boolean} marked
 */
function makeRow(index, marked) {
  const value = hex(valueAt(rows, index));
  // Where nothing is proved the published hash may be the wrong one, so no hash is called false.
  const [kind, finding] =
    rows.rounds && !has.proof ? ["unsure", "No match"] : FINDINGS[findingAt(rows, index)];
  const showsUnchecked = (has.multipliers && !rows.stated?.[index]) || outcomeHeading;
  const words = kind === "proved" && showsUnchecked ? "Genuine hash" : finding;
  const row = make("tr", { "data-kind": kind }, gameCell(index), cell("value", "", value));
  if (has.multipliers) row.append(multiplierCell(index));
  if (outcomeHeading && rows.rounds) row.append(outcomeCell(index, value));
  row.append(cell("finding", "", words));
  if (rows.lines) row.append(cell("line", "Line", count(rows.lines[index])));
  if (marked) row.setAttribute("aria-current", "true");
  return row;
}

/**
 * @param {number} place  of any row on the page
 * @param {number} [marked]
 */
function turnTo(place, marked = firstProblem) {
  const total = listed.length;
  top = Math.floor(Math.max(0, Math.min(place, total - 1)) / PAGE) * PAGE;
  const page = listed.slice(top, top + PAGE).map((index, i) => makeRow(index, top + i === marked));
  const end = top + page.length;
  element("rows").replaceChildren(...page);
  element("place").textContent =
    total > PAGE ? `Rows ${count(top + 1)}–${count(end)} of ${count(total)}` : "";
  // A button that is truly disabled would lose the keyboard's place.
  for (const id of ["first", "previous"])
    element(id).setAttribute("aria-disabled", String(top === 0));
  for (const id of ["next", "last"])
    element(id).setAttribute("aria-disabled", String(end === total));
}

/** Client seeds and the like are listed only on request, unless they have a warning. */
function list() {
  const all = field("show-unchecked").checked || !has.proof;
  let unchecked = 0;
  listed = [];
  for (let i = 0; i < rowCount(rows); i++) {
    const isUnchecked = findingAt(rows, i) === "unchecked";
    if (isUnchecked) unchecked++;
    if (all || !isUnchecked) listed.push(i);
  }
  element("unchecked").hidden = !has.proof || unchecked === 0;
  element("unchecked-count").textContent = plural(unchecked, "unchecked hash");

  /** @param {import("./rows.js").Finding[]} findings */
  const first = (findings) => listed.findIndex((i) => findings.includes(findingAt(rows, i)));
  const places = has.proof ? [first(FAULTS), first(["warning", "undecided"])] : [];
  firstProblem = places.find((place) => place >= 0) ?? -1;
  const paged = listed.length > PAGE;
  element("to-fault").hidden = !paged || firstProblem < 0;
  element("paging").hidden = !paged;
  element("find").hidden = !paged || !rows.rounds;
  turnTo(firstProblem);
}

const numbering = () => (has.numbers || !rows.rounds ? "Game" : "Round");

/**
 * @param {import("./rows.js").Rows} shown
 * @param {Multiply} [by]  for multipliers that the history does not state
 */
export function showTable(shown, by) {
  rows = shown;
  multiply = by;
  has = {
    proof: rows.rounds?.some((round) => round > 0) ?? false,
    numbers: rows.numbers?.some((number) => number >= 0) ?? false,
    multipliers: Boolean(by || rows.outcomes?.some((cents) => cents > 0)),
  };
  element("round-heading").textContent = field("find-round").placeholder = numbering();
  element("multiplier-heading").hidden = !has.multipliers;
  element("outcome-heading").textContent = outcomeHeading;
  element("outcome-heading").hidden = !outcomeHeading || !rows.rounds;
  element("line-heading").hidden = !rows.lines;
  field("find-round").value = "";
  field("show-unchecked").checked = false;
  list();
}

/** @param {Multiply} [by] */
export function changeMultipliers(by) {
  multiply = by;
  has.multipliers = true;
  element("multiplier-heading").hidden = false;
  turnTo(top);
}

export function listenToTable() {
  element("first").onclick = () => turnTo(0);
  element("previous").onclick = () => turnTo(top - PAGE);
  element("next").onclick = () => turnTo(top + PAGE);
  element("last").onclick = () => turnTo(Infinity);
  element("to-fault").onclick = () => turnTo(firstProblem);
  element("show-unchecked").onchange = list;
  onSubmit("find", () => {
    const wanted = field("find-round").valueAsNumber;
    const column = has.numbers ? rows.numbers : rows.rounds;
    const place = listed.findIndex((index) => column?.[index] === wanted);
    if (place >= 0) turnTo(place, place);
    else element("place").textContent = `${numbering()} ${wanted} is not in this table.`;
  });
}
