// The progress panel, and its estimate of the time left.
import { bringForward, element, showPanels } from "./dom.js";
import { count, duration, size } from "./format.js";

/** @typedef {import("./workers/chain.js").Progress} Progress */

/** A search ends as soon as it meets the chain, so its total is only a limit. */
const STAGES = {
  reading: { title: "Reading the history", amount: size, of: "of", estimate: "About" },
  searching: {
    title: "Following the chain",
    amount: count,
    of: "steps of at most",
    estimate: "At most",
  },
  hashing: { title: "Listing the games", amount: count, of: "of", estimate: "About" },
};
const SHORTEST_SAMPLE_MS = 400;
const SLOW_MS = 3000;

/** Shows the panel, and returns the function that keeps it up to date. */
export function startProgress() {
  const bar = element("bar");
  bar.removeAttribute("value");
  element("stage").textContent = "Starting";
  element("done").textContent = element("time-left").textContent = "";
  element("slow").hidden = true;
  showPanels("progress");
  bringForward("stop");

  let start = { stage: "", done: 0, total: 0, time: 0 };
  let latest = 0;
  return (/** @type {Progress} */ { stage, done, total }) => {
    const time = performance.now();
    if (stage !== start.stage || total !== start.total || done < latest)
      start = { stage, done, total, time };
    latest = done;
    const { title, amount, of, estimate } = STAGES[stage];
    const seconds = (((total - done) / (done - start.done)) * (time - start.time)) / 1000;
    const known = time - start.time >= SHORTEST_SAMPLE_MS && done > start.done && seconds > 0;
    if (stage === "searching" && time - start.time > SLOW_MS) element("slow").hidden = false;
    bar.setAttribute("value", String(total ? done / total : 0));
    element("stage").textContent = title;
    element("done").textContent = `${amount(done)} ${of} ${amount(total)}`;
    element("time-left").textContent = known ? `${estimate} ${duration(seconds)} left` : "";
  };
}
