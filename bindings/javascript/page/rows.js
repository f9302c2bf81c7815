// The hashes that the table and the picture show, a column at a time.

/**
 * Only `values` is there for games that were listed without a published hash.
 * @typedef {Pick<Columns, "width" | "values"> & Partial<Columns>} Rows
 * @typedef {import("../src/inspect.js").Columns} Columns
 */

/** As `cairn_finding` numbers them. */
const FINDINGS = /** @type {const} */ (["proved", "repeat", "false", "unchecked", "undecided"]);

/**
 * @typedef {typeof FINDINGS[number] | "multiplier" | "misplaced" | "warning" | "unproved"} Finding
 */

/** @type {Finding[]} */
export const FAULTS = ["false", "multiplier", "misplaced"];

/**
 * A fault in a value that is on the chain is in what its row says of it.
 * @param {Rows} rows
 * @param {number} index
 * @returns {Finding}
 */
export function findingAt({ findings, rounds, warned, outcomes, stated }, index) {
  if (!findings) return "unproved";
  const finding = FINDINGS[findings[index]];
  if (finding !== "false") return warned?.[index] ? "warning" : finding;
  if (outcomes?.[index] && outcomes[index] !== stated?.[index]) return "multiplier";
  return rounds?.[index] ? "misplaced" : "false";
}

/** @param {Rows} rows */
export const rowCount = ({ values, width }) => values.length / width;

/**
 * The indices of the rows that have one of the findings.
 * @param {Rows} rows
 * @param {...Finding} findings
 */
export function rowsWith(rows, ...findings) {
  const found = [];
  for (let i = 0; i < rowCount(rows); i++) if (findings.includes(findingAt(rows, i))) found.push(i);
  return found;
}

/**
 * @param {Rows} rows
 * @param {number} index
 */
export const valueAt = ({ values, width }, index) =>
  values.subarray(index * width, (index + 1) * width);

/**
 * The site's own number for the game, if it has one.
 * @param {Rows} rows
 * @param {number} index
 */
export function numberAt({ numbers }, index) {
  return numbers && numbers[index] >= 0 ? numbers[index] : undefined;
}
