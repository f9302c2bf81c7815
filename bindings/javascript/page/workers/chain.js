// All hashing happens here, off the page's thread.
import { outcomes, reverse } from "../../src/index.js";
import { centsOf, inspect } from "../../src/inspect.js";
import { listOutcomes } from "../../src/outcomes.js";
import { multiplier } from "../format.js";
import { example } from "./example.js";

/** @typedef {import("../../src/types.js").Progress} Progress */
/** @typedef {import("../../src/types.js").AuditOptions} AuditOptions */
/** @typedef {import("../rows.js").Rows} Rows */
/** @typedef {typeof tasks} Tasks */

const REPORT_EVERY_MS = 100;
let reported = -Infinity;

/** @param {Progress} progress */
function tell(progress) {
  if (performance.now() - reported < REPORT_EVERY_MS) return;
  reported = performance.now();
  self.postMessage({ progress });
}

/** @param {unknown} error */
const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * The page reads the history and sends it in pieces: from disk, WebKit lets no worker read a Blob.
 * @param {number} size
 */
async function* historyFromPage(size) {
  for (let done = 0; done < size;) {
    const { port1, port2 } = new MessageChannel();
    self.postMessage({ readFrom: done }, { transfer: [port2] });
    const { data } = await new Promise((resolve) => (port1.onmessage = resolve));
    port1.close();
    if (!data.byteLength) throw new Error("the file could not be read; choose it again");
    yield new Uint8Array(data);
    done += data.byteLength;
  }
}

/** @param {{ anchor: string, size: number, options: AuditOptions }} request */
async function check({ anchor, size, options }) {
  /** @param {AuditOptions} chosen */
  const inspectWith = (chosen) =>
    inspect(anchor, historyFromPage(size), {
      ...chosen,
      onProgress: (now) => tell(now.stage === "reading" ? { ...now, total: size } : now),
    });
  try {
    const result = await inspectWith(options);
    if (result.hints.includes("noneStated")) {
      // In place of the last warning, the page works them out by the formula that the player picks.
      if (result.report.proved) result.report.warnings.pop();
      result.rows.outcomes.fill(0);
    }
    return { ...result, saltProblem: "" };
  } catch (error) {
    // With a wrong salt, the hashes can still be checked.
    if (!options.salt) throw error;
    const unsalted = { ...options, salt: undefined, formula: undefined, outcomes: undefined };
    return { ...(await inspectWith(unsalted)), saltProblem: messageOf(error) };
  }
}

/**
 * @param {Uint8Array} values
 * @param {number} index
 * @param {string} hex
 */
function putValue(values, index, hex) {
  const width = hex.length / 2;
  for (let i = 0; i < width; i++)
    values[index * width + i] = parseInt(hex.slice(2 * i, 2 * i + 2), 16);
}

/**
 * A value is the seed of the rounds before it. They are listed from it downwards.
 * @param {{ value: Uint8Array, round: number, function: string, count: number }} request
 * @returns {Promise<{ rows: Rows }>}
 */
async function earlier({ value, round, function: name, count }) {
  const length = count + 1;
  const width = value.length;
  const values = new Uint8Array(length * width);
  let index = length;
  for await (const hex of reverse({ seed: value, length, function: name })) {
    putValue(values, --index, hex);
    tell({ stage: "hashing", done: count - index, total: count });
  }
  const rounds = new Float64Array(length).map((_, i) => round - i);
  return { rows: { width, values, rounds, findings: new Uint8Array(length) } };
}

/**
 * The same for a value whose round is not known. `before` has the hash before it, by each of the two
 * functions that crash games use. Only the hashes matter here, so any formula will do.
 * @param {{ value: string, salt: string, function?: string, count: number }} request
 * @returns {Promise<{ rows: Rows, before: [name: "sha256" | "sha256-hex", hash: string][] }>}
 */
async function unproved({ value, ...request }) {
  const options = { ...request, formula: "stake", count: request.count + 1 };
  const rows = { width: 0, values: new Uint8Array() };
  let index = 0;
  await listOutcomes(value, { ...options, onProgress: tell }, (hex) => {
    rows.width = hex.length / 2;
    if (index === 0) rows.values = new Uint8Array(options.count * rows.width);
    putValue(rows.values, index++, hex);
  });
  /** @type {["sha256" | "sha256-hex", string][]} */
  const before = [];
  if (rows.width === 32 && !value.includes(":"))
    for (const name of /** @type {const} */ (["sha256", "sha256-hex"]))
      before.push([
        name,
        (await outcomes(value, { ...options, function: name, count: 2 }))[1].value,
      ]);
  return { rows, before };
}

const tasks = { check, earlier, unproved, example };

// A message with a port is a calculator's question. Any other is the one task of this worker.
self.onmessage = async ({ data: { task, request }, ports: [reply] }) => {
  if (reply)
    return reply.postMessage(
      await centsOf(request).then(multiplier, (error) => `Failed: ${messageOf(error)}`),
    );
  try {
    const result = await tasks[/** @type {keyof Tasks} */ (task)](request);
    const columns = Object.values("rows" in result ? result.rows : {});
    const transfer = columns.flatMap((column) => (typeof column === "number" ? [] : column.buffer));
    self.postMessage({ result }, { transfer });
  } catch (error) {
    self.postMessage({ error: messageOf(error) });
  }
};
