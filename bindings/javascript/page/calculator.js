// Results that are worked out as they are shown: by one of Cairn's formulas, or by a site's script.
import { spawn } from "./spawn.js";

/**
 * Gives a function that puts a question to a worker, which starts when it is first needed. The
 * worker replies with text on the port that comes with the question.
 * @param {string} scripts  as for `spawn`
 * @returns {(question: object) => Promise<string>}
 */
export function calculator(scripts) {
  /** @type {Worker | undefined} */
  let worker;
  /** @type {Promise<string>} */
  let broken;
  return (question) => {
    if (!worker) {
      const started = (worker = spawn(scripts));
      broken = new Promise((resolve) => {
        started.onerror = (event) => resolve(`Failed: ${event.message}`);
      });
    }
    const { port1, port2 } = new MessageChannel();
    const answer = new Promise((resolve) => {
      port1.onmessage = ({ data }) => resolve(data);
    });
    worker.postMessage(question, [port2]);
    return Promise.race([answer, broken]).finally(() => port1.close());
  };
}
