import { CairnError } from "./error.js";
import { checkText } from "./instance.js";
import type { Value } from "./types.js";

export const LONGEST_VALUE = 512; // characters; no link is that long

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

/** A value as the C code reads it. `name` is for the message. */
export function textOf(name: string, value: Value): string {
  if (typeof value !== "string" && !(value instanceof Uint8Array))
    throw new CairnError("invalid", `${name} must be hex or a Uint8Array`);
  if (value.length > LONGEST_VALUE) throw new CairnError("invalid", `${name} is far too long`);
  return typeof value === "string"
    ? checkText(name, value)
    : value.reduce((hex, byte) => hex + HEX[byte], "");
}
