// A Holder's state as bytes. docs/formats.md specifies them.
import { CairnError } from "./error.js";

const MAGIC = 0x8943484c;
const CHAIN_FILE_MAGIC = 0x89434149;
const VERSION = 1;
const [AT_VERSION, AT_ANCHOR_SIZE, AT_ANCHOR, CRC_SIZE] = [4, 5, 7, 4];

export interface State {
  anchor: string;
  /** The core's exported state, and after it the last value if none is left. */
  pebbler: Uint8Array;
}

// Bit by bit: a table would be indexed by secrets.
function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  }
  return ~crc >>> 0;
}

export function writeState({ anchor, pebbler }: State): Uint8Array {
  const end = AT_ANCHOR + anchor.length + pebbler.length;
  const bytes = new Uint8Array(end + CRC_SIZE);
  const view = new DataView(bytes.buffer);
  view.setUint32(0, MAGIC);
  view.setUint8(AT_VERSION, VERSION);
  view.setUint16(AT_ANCHOR_SIZE, anchor.length);
  bytes.set(new TextEncoder().encode(anchor), AT_ANCHOR);
  bytes.set(pebbler, AT_ANCHOR + anchor.length);
  view.setUint32(end, crc32(bytes.subarray(0, end)));
  return bytes;
}

export function readState(state: Uint8Array): State {
  if (!(state instanceof Uint8Array))
    throw new CairnError("invalid", "the state must be a Uint8Array");
  const bytes = new Uint8Array(state);
  const view = new DataView(bytes.buffer);
  const end = bytes.length - CRC_SIZE;
  if (end < AT_ANCHOR) throw new CairnError("damaged", "the state is cut short");
  if (view.getUint32(0) === CHAIN_FILE_MAGIC)
    throw new CairnError(
      "foreign",
      "this is a chain file of the cairn command, not a Holder's state",
    );
  if (view.getUint32(0) !== MAGIC) throw new CairnError("foreign", "this is not a Holder's state");
  if (view.getUint32(end) !== crc32(bytes.subarray(0, end)) || bytes[AT_VERSION] === 0)
    throw new CairnError("damaged", "the state fails its checks");
  if (bytes[AT_VERSION] > VERSION)
    throw new CairnError("newer", "the state is in a later release's format; update cairn-chain");
  const atPebbler = AT_ANCHOR + view.getUint16(AT_ANCHOR_SIZE);
  return {
    anchor: new TextDecoder().decode(bytes.subarray(AT_ANCHOR, atPebbler)),
    pebbler: bytes.subarray(atPebbler, end),
  };
}
