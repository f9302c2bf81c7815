// The examples. Their chain is made on the spot, from a seed that is no secret and a made-up salt.
import { anchor, outcomes } from "../../src/index.js";

const chain = {
  seed: new TextEncoder().encode("The example on the checking page"),
  length: 1000,
  function: "sha256-hex",
};
const game = {
  salt: "00000000000000000003c1d5e7a94b26f08d3e51a7c9b4026de8f1a35c7b9e42",
  formula: "bustabit",
};
const FIRST_NUMBER = 7001;
const PLAYED = 240;
const CHANGED = { hash: 164, multiplier: 167 };
const LEFT_OUT = { from: 61, to: 80 };

/**
 * @param {{ kind: string }} request  "value", "honest" or "altered"
 * @returns {Promise<{ anchor: string, value: string, salt: string, formula: string }>}
 */
export async function example({ kind }) {
  const link = await anchor(chain);
  const published = link.replace(/.*:/, "");
  const earlier = { ...game, function: chain.function, count: chain.length };
  const rounds = (await outcomes(chain.seed, earlier)).reverse();
  if (kind === "value") return { ...game, anchor: published, value: rounds[PLAYED - 1].value };

  const altered = kind === "altered";
  const lines = ["game,hash,multiplier"];
  for (let round = 1; round <= PLAYED; round++) {
    let { value, outcome } = rounds[round - 1];
    if (altered && round >= LEFT_OUT.from && round <= LEFT_OUT.to) continue;
    if (altered && round === CHANGED.hash) value = [...value].reverse().join("");
    if (altered && round === CHANGED.multiplier) outcome = 1;
    lines.push(`${FIRST_NUMBER + round - 1},${value},${outcome.toFixed(2)}`);
  }
  // Stating the chain's length ends the search for the changed hash at once.
  return { ...game, anchor: altered ? link : published, value: lines.join("\n") };
}
