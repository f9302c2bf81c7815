// One task at a time, in a worker of its own. Ending the worker stops it and frees its memory.
import { spawn } from "./spawn.js";

/** @typedef {import("./workers/chain.js").Tasks} Tasks */

const PIECE = 4 << 20; // bytes

/** @type {Worker | undefined} */
let worker;

export function stopTask() {
  if (!worker) return;
  worker.onmessage = worker.onerror = null;
  worker.terminate();
  worker = undefined;
}

/**
 * An empty piece says that the file cannot be read, as when it has changed since it was chosen.
 * @param {Blob} history
 * @param {number} start
 * @param {MessagePort} port
 */
async function sendPiece(history, start, port) {
  const reading = history.slice(start, start + PIECE).arrayBuffer();
  const piece = await reading.catch(() => new ArrayBuffer(0));
  port.postMessage(piece, [piece]);
}

/**
 * The promise of a task that is stopped, or replaced by another, never settles.
 * @template {keyof Tasks} Name
 * @param {Name} task
 * @param {Parameters<Tasks[Name]>[0]} request
 * @param {(progress: import("./workers/chain.js").Progress) => void} [onProgress]
 * @param {Blob} [history]  for the task to read
 * @returns {Promise<Awaited<ReturnType<Tasks[Name]>>>}
 */
export function runTask(task, request, onProgress, history) {
  stopTask();
  return new Promise((resolve, reject) => {
    worker = spawn("chain-worker");
    worker.onmessage = ({ data, ports: [port] }) => {
      if (port && history) return void sendPiece(history, data.readFrom, port);
      if (data.progress) return onProgress?.(data.progress);
      stopTask();
      if (data.result) resolve(data.result);
      else reject(new Error(data.error));
    };
    worker.onerror = (event) => {
      stopTask();
      reject(
        new Error(
          event.message || "this browser would not start the worker that does the checking",
        ),
      );
    };
    worker.postMessage({ task, request });
  });
}
