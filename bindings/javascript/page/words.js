// A result in a player's words: a hash for each game, a published hash, and multipliers.
import { count, multiplier, plural, sentence } from "./format.js";
import { numberAt, rowsWith } from "./rows.js";

/**
 * @typedef {Awaited<ReturnType<import("./workers/chain.js").Tasks["check"]>>} Result
 * @typedef {{ kind: "false" | "warning", text: string }} Note  shown in a box of its own
 * @typedef {object} Words
 * @property {"proved" | "warning" | "false" | "unsure" | "stopped"} kind
 * @property {string} headline
 * @property {Note[]} [notes]
 * @property {string[]} sentences
 */

const MOST_NOTES = 3; // of each kind

/** Cairn's terms, and the page's. What stands in quotes is the player's own text. */
const TERMS = {
  "the anchor": "the published hash",
  "this anchor": "the published hash",
  anchor: "published hash",
  window: "search limit",
  outcomes: "multipliers",
  outcome: "multiplier",
  values: "hashes",
  value: "hash",
};
const TERM = new RegExp(`(?<!\\w)'[^']*'|(?:--)?\\b(${Object.keys(TERMS).join("|")})\\b`, "g");

/** Cairn warns of this. The page shows the multipliers instead, for the player to compare. */
const NONE_STATED = /states no outcomes/;

/** @param {Result} result */
const warningsOf = ({ report }) => report.warnings.filter(({ cause }) => !NONE_STATED.test(cause));

/** Likely causes that only the report's text has, and the page's words for each. */
const HINTS = {
  "one unbroken chain":
    "The hashes do form one unbroken chain, so they may be from another of the site’s chains.",
  "may have been swapped": "The published hash and a game’s hash may be in each other’s box.",
  "do link under": "The hashes fit another hash function, which the technical report names.",
  "all at one end":
    "The wrong multipliers are all at one end, so the site may have changed its formula or its salt there.",
};

/** @param {Result} result */
const hintsOf = ({ report }) =>
  Object.entries(HINTS).flatMap(([phrase, hint]) => (report.text.includes(phrase) ? hint : []));

/** @param {string} message  one of Cairn's */
const plainly = (message) =>
  sentence(message.replace(TERM, (all, /** @type {keyof TERMS} */ term) => TERMS[term] ?? all));

/**
 * @template T
 * @param {Note["kind"]} kind
 * @param {T[]} items
 * @param {(item: T) => string} describe
 * @returns {Note[]}
 */
function notesOf(kind, items, describe) {
  const texts = items.slice(0, MOST_NOTES).map(describe);
  if (items.length > MOST_NOTES) texts.push("There are more like these in the table.");
  return texts.map((text) => ({ kind, text }));
}

/**
 * @param {Result} result
 * @returns {Note[]}
 */
function faultNotes({ report, rows }) {
  /** @param {number} index */
  function place(index) {
    const number = numberAt(rows, index);
    const line = count(rows.lines[index]);
    return number === undefined ? `Line ${line}` : `Game ${number}, on line ${line}`;
  }
  /** @param {number} index */
  const causeAt = (index) =>
    report.faults.find(({ line }) => line === rows.lines[index])?.cause ?? "it is out of place";
  return [
    ...notesOf(
      "false",
      rowsWith(rows, "false"),
      (i) =>
        `${place(i)}: this hash does not lead to the published hash. It was changed or mistyped, or it is from another chain.`,
    ),
    ...notesOf(
      "false",
      rowsWith(rows, "multiplier"),
      (i) =>
        `${place(i)}: the history says ${multiplier(rows.stated[i])}, but the hash and the salt give ${multiplier(rows.outcomes[i])}.`,
    ),
    ...notesOf("false", rowsWith(rows, "misplaced"), (i) => plainly(`${place(i)}: ${causeAt(i)}`)),
  ];
}

/**
 * All that is neither proved nor a fault.
 * @param {Result} result
 * @returns {Note[]}
 */
function doubtNotes(result) {
  const { report, rows, saltProblem } = result;
  const unstated = rowsWith(rows, "proved").filter((i) => rows.outcomes[i] && !rows.stated[i]);
  const names = report.unchecked.map((name) => `“${name}”`).join(", ");
  const texts = [
    saltProblem && `The multipliers were not checked. ${plainly(saltProblem)}`,
    ...hintsOf(result),
    report.outcomes &&
      unstated.length &&
      `Not checked: the multiplier of ${plural(unstated.length, "game")}, where the history has none that can be read.`,
    report.undecided &&
      `The search gave up on ${plural(report.undecided, "hash")}, which may be genuine or not.`,
    names &&
      `Not checked: what stands under ${names}. It looks like hashes, but not of this chain.`,
  ];
  return [
    ...notesOf("warning", warningsOf(result), ({ line, cause }) =>
      plainly(`Line ${count(line)}: ${cause}`),
    ),
    ...texts.flatMap((text) => (text ? [{ kind: /** @type {const} */ ("warning"), text }] : [])),
  ];
}

/** @param {Result} result */
function faultHeadline({ rows }) {
  const [hashes, multipliers, places] = /** @type {const} */ ([
    "false",
    "multiplier",
    "misplaced",
  ]).map((finding) => rowsWith(rows, finding).length);
  const verb = (/** @type {number} */ many) => (many === 1 ? "is" : "are");
  return [
    hashes && `${plural(hashes, "hash")} ${verb(hashes)} not genuine`,
    multipliers && `${plural(multipliers, "multiplier")} ${verb(multipliers)} wrong`,
    places && `${plural(places, "game")} ${verb(places)} out of place`,
  ]
    .filter(Boolean)
    .join(", and ");
}

/**
 * @param {Result} result
 * @param {boolean} hasSalt
 */
function whatHolds({ report, rows }, hasSalt) {
  const { values, missing, outcomes } = report;
  // Cairn counts the published hash itself as a repeat.
  const repeats = rowsWith(rows, "repeat").filter((i) => rows.rounds[i] > 0).length;
  return [
    values === 1
      ? "One game’s hash leads to the published hash, so the site could not have changed it after publishing."
      : `The hashes of ${count(values)} games lead to the published hash, so the site could not have changed them after publishing.`,
    outcomes &&
      `${plural(outcomes, "multiplier")} ${outcomes === 1 ? "matches" : "match"} the hash and the salt. That shows a fair game only if nobody knew the salt when the hash was published, so compare their dates.`,
    missing &&
      `Between its first game and its last, the history lacks the genuine hash of ${plural(missing, "game")}.`,
    repeats && `It repeats ${plural(repeats, "hash")}.`,
    !hasSalt && "No multiplier or other result was checked. For a crash game, add the site’s salt.",
  ].flatMap((text) => text || []);
}

/**
 * @param {Result} result
 * @param {boolean} hasSalt
 * @returns {Words}
 */
export function resultWords(result, hasSalt) {
  const { report } = result;
  if (report.values === 0)
    return {
      kind: "unsure",
      headline: "Nothing matches the published hash",
      sentences: [
        "That also happens when the published hash is from another game or an older chain, so check it first.",
        ...hintsOf(result),
      ],
    };
  const notes = [...faultNotes(result), ...doubtNotes(result)];
  const sentences = whatHolds(result, hasSalt);
  if (report.faults.length > 0)
    return { kind: "false", headline: faultHeadline(result), notes, sentences };
  const genuine = report.outcomes
    ? "The hashes and multipliers are genuine"
    : `The ${report.values === 1 ? "hash is" : "hashes are"} genuine`;
  const warnings = warningsOf(result).length;
  const [caveat = ""] = [
    warnings && `, with ${plural(warnings, "warning")}`,
    result.saltProblem && ", but the multipliers were not checked",
    report.missing && ", but some games are missing",
  ].filter(Boolean);
  const kind = warnings || result.saltProblem ? "warning" : "proved";
  return { kind, headline: genuine + caveat, notes, sentences };
}

/** @type {Words} */
export const UNPROVED = {
  kind: "unsure",
  headline: "Nothing is proved yet",
  sentences: [
    "Any hash gives a multiplier and a list of earlier games, even a hash that was made up after the bets.",
    "To prove that this one was not, add the hash that the site published before the games began. Look for its “seeding event” or “provably fair” page.",
    "The earlier games are those of the most usual kind of chain. If their hashes are not the site’s, try sha256 as the hash function, under Options.",
  ],
};

/** @type {Words} */
export const SALT_AS_PUBLISHED = {
  kind: "unsure",
  headline: "That looks like the salt",
  sentences: [
    "What you gave as the published hash starts with many zeros, as a Bitcoin block’s hash does. Sites use such a hash as their salt.",
    "The published hash is another one, which the site announced before that block was mined.",
  ],
};

/** @type {Words} */
export const NEEDS_PUBLISHED = {
  kind: "unsure",
  headline: "The published hash is needed",
  sentences: [
    "Add the hash that the site published before the games began.",
    "Without it, this page can only work out multipliers. For that, give it one game’s hash and the salt.",
  ],
};

/** @type {Words} */
export const STOPPED = {
  kind: "stopped",
  headline: "Stopped",
  sentences: ["The check did not finish, so there is no verdict."],
};

/**
 * @param {string} cause
 * @returns {Words}
 */
export const failureWords = (cause) => ({
  kind: "unsure",
  headline: "This could not be checked",
  sentences: [
    plainly(cause),
    "That says nothing about whether the game was fair. Copy the hashes again, whole, or download a fresh export.",
  ],
});
