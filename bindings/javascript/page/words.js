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

/** @type {Partial<Record<Result["hints"][number], string>>} */
const HINTS = {
  anotherChain:
    "The hashes do form one unbroken chain, so they may be from another of the site’s chains.",
  swapped: "The published hash and a game’s hash may be in each other’s box.",
  anotherFunction: "The hashes fit another hash function, which the technical report names.",
  formulaChanged:
    "The wrong multipliers are all at one end, so the site may have changed its formula or its salt there.",
};

/** @param {Result} result */
const hintsOf = ({ hints }) => hints.flatMap((hint) => HINTS[hint] ?? []);

/** @param {string[]} names */
const quoted = (names) => new Intl.ListFormat("en").format(names.map((name) => `“${name}”`));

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
  const { report, saltProblem } = result;
  const names = quoted(report.unchecked);
  const texts = [
    saltProblem && `The multipliers were not checked. ${plainly(saltProblem)}`,
    ...hintsOf(result),
    report.undecided &&
      `The search gave up on ${plural(report.undecided, "hash")}, which may be genuine or not.`,
    names &&
      `Not checked: what stands under ${names}. It looks like hashes, but not of this chain.`,
  ];
  return [
    ...notesOf("warning", report.warnings, ({ line, cause }) =>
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
  const { values, missing, outcomes, rounds, fields, outcome_fields: stating } = report;
  const checked = [
    `the hashes under ${quoted(fields.slice(0, MOST_NOTES))}${fields.length > MOST_NOTES ? " and others" : ""}`,
    rounds && `the game numbers under ${quoted([rounds])}`,
    stating.length && `the multipliers under ${quoted(stating)}`,
  ].filter(Boolean);
  const isPlainList = report.format === "text" && checked.length === 1 && fields.length === 1;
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
    !isPlainList && `Checked: ${checked.join("; ")}.`,
    !rounds &&
      "Rounds count the games since the published hash, so the site’s own game numbers may be different.",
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
  const warnings = report.warnings.length;
  const [caveat = ""] = [
    warnings && `, with ${plural(warnings, "warning")}`,
    result.saltProblem && ", but the multipliers were not checked",
    report.missing && ", but some games are missing",
  ].filter(Boolean);
  const kind = warnings || result.saltProblem ? "warning" : "proved";
  return { kind, headline: genuine + caveat, notes, sentences };
}

/**
 * One game's multiplier, as far as the player has said what it should be. Every other piece is bold.
 * @param {string} game
 * @param {import("./multipliers.js").Candidate[]} candidates
 * @param {string} seen  or empty
 * @param {import("./multipliers.js").Candidate} [chosen]
 */
export function comparisonWords(game, candidates, seen, chosen) {
  if (chosen) {
    const ending = !seen
      ? [". Compare that with what you saw."]
      : seen === chosen.result
        ? [". That is what you saw."]
        : [
            ", but you saw ",
            seen,
            ". If the site uses this formula and this salt, the multiplier was wrong. Sites change both over time.",
          ];
    return [
      `By the formula ${quoted([chosen.label])}, ${game}’s multiplier is `,
      chosen.result,
      ...ending,
    ];
  }
  if (!seen)
    return [`To see ${game}’s multiplier, pick your site, or type the multiplier that you saw.`];
  const fitting = candidates.filter(({ result }) => result === seen).map(({ label }) => label);
  return fitting.length > 0
    ? ["The hash and the salt do give ", seen, ` by ${quoted(fitting)}. Is that your site?`]
    : [
        "No known formula gives ",
        seen,
        ". Check the salt, and pick your site to see what its formula gives.",
      ];
}

/** Where each of the two usual hash functions is known from. */
export const SITES = { sha256: "as at bustabit today", "sha256-hex": "as at Stake" };

const STAND_IN =
  "If the site published none, the hash of its oldest game can stand in. That proves little: only that later games were settled by the time you first saw that hash.";

/** @type {Words} */
export const UNPROVED = {
  kind: "unsure",
  headline: "Nothing is proved yet",
  sentences: [
    "Any hash gives a multiplier and a list of earlier games, even a hash that was made up after the bets.",
    "To prove that this one was not, add the hash that the site published before the games began. Look for its “seeding event” or “provably fair” page.",
    STAND_IN,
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
    STAND_IN,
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
