// The picture: a strip of cells from the first round to the last. A cell may hold many rounds.
import { element, make } from "./dom.js";
import { count } from "./format.js";
import { FAULTS, numberAt, rowsWith } from "./rows.js";

const MOST_CELLS = 60;

/**
 * A hash that is not on the chain has no round, so it is drawn where its place among the rows
 * suggests.
 * @param {Float64Array} rounds  with at least one on the chain
 * @param {number[]} indices  in rising order
 */
function placesOf(rounds, indices) {
  let known = rounds.findIndex((round) => round > 0);
  const last = rounds.findLastIndex((round) => round > 0);
  const direction = Math.sign(rounds[last] - rounds[known]) || 1;
  let seen = 0;
  return indices.map((index) => {
    for (; seen <= index; seen++) if (rounds[seen] > 0) known = seen;
    return Math.max(1, rounds[known] + direction * (index - known));
  });
}

/**
 * By the site's own numbers, if it gives them.
 * @param {import("./rows.js").Columns} rows
 * @param {number[]} ends  the first and the last round
 */
function spanOf(rows, ends) {
  const numbers = ends.flatMap((round) => numberAt(rows, rows.rounds.indexOf(round)) ?? []);
  const [noun, first, last] =
    numbers.length === 2 ? ["Game", ...numbers] : ["Round", ...ends.map(count)];
  return first === last ? `${noun} ${first}` : `${noun}s ${first} to ${last}`;
}

/** @param {[kind: string, total: number, words: string][]} totals */
function drawLegend(totals) {
  element("legend").replaceChildren(
    ...totals.map(([kind, total, words]) =>
      make(
        "span",
        { "data-kind": total ? kind : "none" },
        make("b", {}, count(total)),
        ` ${words}`,
      ),
    ),
  );
}

/** @param {import("./words.js").Result} result */
export function drawPicture({ report, rows, hints, saltProblem }) {
  const { first_round: first, last_round: last } = report;
  if (!first || !last) return;
  const faults = placesOf(rows.rounds, rowsWith(rows, ...FAULTS));
  const doubts = placesOf(rows.rounds, rowsWith(rows, "warning", "undecided"));
  const from = [...faults, ...doubts].reduce((a, b) => Math.min(a, b), first);
  const to = [...faults, ...doubts].reduce((a, b) => Math.max(a, b), last);
  const perCell = Math.ceil((to - from + 1) / MOST_CELLS);
  const cellOf = (/** @type {number} */ round) => Math.floor((round - from) / perCell);

  const held = new Uint32Array(cellOf(to) + 1);
  const seen = rows.rounds.filter((round) => round > 0).sort();
  for (let i = 0; i < seen.length; i++) if (seen[i] !== seen[i - 1]) held[cellOf(seen[i])]++;
  /** @type {string[]} */
  const kinds = Array.from(held, (rounds, cell) => {
    const start = from + cell * perCell;
    const expected = Math.min(start + perCell - 1, last) - Math.max(start, first) + 1;
    return rounds === 0 ? "missing" : rounds < expected ? "some" : "proved";
  });
  for (const place of doubts) kinds[cellOf(place)] = "warning";
  for (const place of faults) kinds[cellOf(place)] = "false";
  element("cells").replaceChildren(...kinds.map((kind) => make("span", { "data-kind": kind })));
  element("lead-in").hidden = from === 1;

  /** @type {Parameters<typeof drawLegend>[0]} */
  const totals = [
    ["proved", rowsWith(rows, "proved").length, "genuine"],
    ["missing", report.missing, "missing"],
    ["false", faults.length, "wrong"],
    ["warning", rowsWith(rows, "warning").length, "with a warning"],
    ["warning", report.undecided, "undecided"],
    ["unsure", rowsWith(rows, "unchecked").length, "not checked"],
  ];
  // "0 wrong" beside a hash or a multiplier that was not checked would promise too much.
  const shown = totals.filter(([kind, total]) => total > 0 || kind === "missing");
  const lacksMultipliers = saltProblem || hints.includes("noneStated");
  if (shown.length === 2 && faults.length === 0 && !lacksMultipliers) shown.push(totals[2]);
  drawLegend(shown);
  const span = spanOf(rows, [first, last]);
  const summary = shown.map(([, total, words]) => `${count(total)} ${words}`).join(", ");
  element("span").textContent = span;
  element("strip").setAttribute("aria-label", `${span}: ${summary}`);
  element("picture").hidden = false;
}
