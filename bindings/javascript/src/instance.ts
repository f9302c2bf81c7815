// An instance of the WebAssembly, lent to one job at a time. ../wasm has the other side.
import { embedded, embeddedSize } from "./embedded.js";
import { CairnError, statusOf } from "./error.js";
import { asGzip, gunzip } from "./inflate.js";
import { nextSlice, sliceIsOver } from "./turns.js";
import type { Progress, WorkOptions } from "./types.js";

type Exports = Record<string, (...args: number[]) => number> & { memory: WebAssembly.Memory };

const SAVED_STACK_SIZE = 16 << 10;
const MOST_KEPT = 2 << 20; // bytes of memory; a larger instance is left to the collector
const MOST_WIPED = 24 << 20;

const noFile = () => 8; // EBADF
const encoder = new TextEncoder();
const decoder = new TextDecoder();

let compiled: Promise<WebAssembly.Module> | undefined;
const spares: WasmInstance[] = []; // at most one

async function compile(): Promise<WebAssembly.Module> {
  const packed = Uint8Array.from(atob(embedded), (character) => character.charCodeAt(0));
  const bytes = new Uint8Array(embeddedSize);
  if (await gunzip(bytes, packed)) return WebAssembly.compile(bytes);
  throw new CairnError("system", "the package's WebAssembly could not be unpacked");
}

export class WasmInstance {
  readonly exports: Exports;
  /** Hashes so far, by the function that the job opened. */
  hashes = 0;
  /** What the C code has handed over, oldest first. */
  given: Uint8Array[] = [];
  /** Where the job stands, for its `onProgress`. */
  progress?: () => Progress;

  #options: WorkOptions = {};
  #pristine: Uint8Array;
  #savedStack = 0;
  #inCall = false;
  #suspended = false;
  #status = 0; // of the latest call that ran to its end
  #inflating?: Promise<boolean>;
  #inflated = false;

  private constructor(module: WebAssembly.Module) {
    const env = {
      random: (at: number, size: number) => crypto.getRandomValues(this.bytes(at, size)),
      give: (at: number, size: number) => this.given.push(this.bytes(at, size).slice()),
      pause: (hashes: number) => this.#pause(hashes),
      inflate: this.#inflate.bind(this),
    };
    // The C library's printf brings these in, though nothing here has a file.
    const wasi_snapshot_preview1 = { fd_close: noFile, fd_seek: noFile, fd_write: noFile };
    this.exports = new WebAssembly.Instance(module, { env, wasi_snapshot_preview1 })
      .exports as Exports;
    this.#pristine = this.bytes(0).slice();
  }

  /** The caller must close it. */
  static async open(options: WorkOptions): Promise<WasmInstance> {
    const module = await (compiled ??= compile());
    if (sliceIsOver()) await nextSlice();
    options.signal?.throwIfAborted();
    const wasm = spares.pop() ?? new WasmInstance(module);
    wasm.#options = options;
    wasm.#savedStack = wasm.allocate(SAVED_STACK_SIZE);
    return wasm;
  }

  static async use<T>(options: WorkOptions, job: (wasm: WasmInstance) => Promise<T>): Promise<T> {
    const wasm = await WasmInstance.open(options);
    try {
      return await job(wasm);
    } finally {
      wasm.close();
    }
  }

  /** Wipes the job's secrets. Only an audit, which has none, outgrows `MOST_WIPED`. */
  close(): void {
    const memory = this.bytes(0);
    if (memory.length <= MOST_WIPED) memory.fill(0).set(this.#pristine);
    this.hashes = 0;
    this.given = [];
    this.progress = undefined;
    this.#options = {};
    // A call that was abandoned has left the stack pointer where it stood.
    if (!this.#inCall && memory.length <= MOST_KEPT) spares[0] = this;
  }

  /** A view, which lasts until the memory next grows. */
  bytes(at: number, size?: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.exports.memory.buffer, at >>> 0, size);
  }

  allocate(size: number): number {
    const at = this.exports.malloc(size) >>> 0;
    if (at === 0) throw new CairnError("system", "out of memory");
    return at;
  }

  copy(bytes: Uint8Array): number {
    const at = this.allocate(bytes.length + 1);
    this.bytes(at).set(bytes);
    return at;
  }

  /** Copies an argument in as a C string. `name` is for the message. */
  text(name: string, text: unknown): number {
    return this.copy(encoder.encode(`${checkText(name, text)}\0`));
  }

  optionalText(name: string, text: unknown): number {
    return text === undefined ? 0 : this.text(name, text);
  }

  /** Checks that an argument is a whole number from 1 to 2^48. */
  number(name: string, value: unknown): number {
    const number = this.exports.number(this.text(name, name), this.text(name, String(value)));
    if (number === 0) this.check(1);
    return number;
  }

  takeText(): string {
    return decoder.decode(this.given.shift());
  }

  /** Throws unless a cairn_status is CAIRN_OK. */
  check(status: number): void {
    if (status === 0) return;
    const rest = this.bytes(this.exports.cairn_last_error());
    throw new CairnError(statusOf(status), decoder.decode(rest.subarray(0, rest.indexOf(0))));
  }

  /** Reports progress, lets the event loop run, and obeys the signal. */
  async rest(): Promise<void> {
    if (this.progress) this.#options.onProgress?.(this.progress());
    await nextSlice();
    this.#options.signal?.throwIfAborted();
  }

  /** Starts or resumes a call that returns a status. False if it is suspended again. */
  advance(name: string, ...args: number[]): boolean {
    const finished = this.#enter(name, args);
    if (finished) this.check(this.#status);
    return finished;
  }

  /** Makes such a call to its end, and resolves to its status. */
  async attempt(name: string, ...args: number[]): Promise<number> {
    do {
      if (this.#inflating) this.#inflated = await this.#inflating;
      this.#inflating = undefined;
      if (sliceIsOver()) await this.rest();
    } while (!this.#enter(name, args));
    return this.#status;
  }

  /** The same, but it throws unless the call succeeds. */
  async call(name: string, ...args: number[]): Promise<void> {
    this.check(await this.attempt(name, ...args));
  }

  #enter(name: string, args: number[]): boolean {
    if (this.#suspended) this.exports.asyncify_start_rewind(this.#savedStack);
    this.#inCall = true;
    this.#status = this.exports[name](...args);
    if (this.#suspended) this.exports.asyncify_stop_unwind();
    this.#inCall = this.#suspended;
    return !this.#suspended;
  }

  #suspend(): void {
    // Asyncify's record starts with the bounds of the room that follows it.
    const at = this.#savedStack;
    new Uint32Array(this.exports.memory.buffer, at, 2).set([at + 8, at + SAVED_STACK_SIZE]);
    this.exports.asyncify_start_unwind(at);
    this.#suspended = true;
  }

  // A call that resumes comes again to the very import where it was suspended.
  #resume(): void {
    this.exports.asyncify_stop_rewind();
    this.#suspended = false;
  }

  #pause(hashes: number): void {
    this.hashes = hashes;
    if (this.#suspended) this.#resume();
    else if (this.given.length > 0 || sliceIsOver()) this.#suspend();
  }

  #inflate(at: number, size: number, packedAt: number, packedSize: number, crc: number): boolean {
    if (this.#suspended) {
      this.#resume();
    } else {
      const packed = asGzip(this.bytes(packedAt, packedSize), crc, size);
      this.#inflating = gunzip(this.bytes(at, size), packed);
      this.#suspend();
    }
    return this.#inflated;
  }
}

export function checkText(name: string, text: unknown): string {
  if (text === undefined) throw new CairnError("invalid", `${name} must be given`);
  if (typeof text !== "string") throw new CairnError("invalid", `${name} must be a string`);
  if (text.includes("\0")) throw new CairnError("invalid", `${name} must have no NUL character`);
  return text;
}
