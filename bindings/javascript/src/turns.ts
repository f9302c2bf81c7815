// Sharing the thread. All jobs draw on one slice of time, and then queue for the next.

const SLICE_MS = 5;

let sliceEnd: number | undefined; // once it is over, waiting jobs need not read the clock
let queue = Promise.resolve();

// Browsers slow timers down, but not messages. In Node, messages would starve the timers.
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

export function sliceIsOver(): boolean {
  if (sliceEnd !== undefined && performance.now() >= sliceEnd) sliceEnd = undefined;
  return sliceEnd === undefined;
}

/** Resolves at the start of a new slice, after the event loop has had a turn. */
export function nextSlice(): Promise<void> {
  queue = queue.then(nextTask).then(() => void (sliceEnd = performance.now() + SLICE_MS));
  return queue;
}

/** Settles as `promise` does, unless the signal comes first. */
export function unlessAborted<T>(promise: T | Promise<T>, signal?: AbortSignal): Promise<T> {
  if (!signal) return Promise.resolve(promise);
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    void Promise.resolve(promise)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener("abort", abort));
  });
}

/** The same items, but the signal also ends a wait for one. */
export async function* abortable<T>(
  items: AsyncIterable<T>,
  signal?: AbortSignal,
): AsyncGenerator<T> {
  const iterator = items[Symbol.asyncIterator]();
  try {
    for (;;) {
      const next = await unlessAborted(iterator.next(), signal);
      if (next.done) return;
      yield next.value;
    }
  } finally {
    // Not awaited: a source that has stalled would never answer.
    Promise.resolve(iterator.return?.()).catch(() => {});
  }
}
