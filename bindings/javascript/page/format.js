// Numbers and messages, as a person reads them.

/** @param {number} number */
export const count = (number) => number.toLocaleString("en");

/**
 * @param {number} number
 * @param {string} noun
 */
export const plural = (number, noun) =>
  `${count(number)} ${noun}${number === 1 ? "" : noun.endsWith("sh") ? "es" : "s"}`;

/** @param {number} cents */
export const multiplier = (cents) =>
  `${(cents / 100).toLocaleString("en", { minimumFractionDigits: 2 })}×`;

/** @param {number} bytes */
export function size(bytes) {
  if (bytes < 1e3) return `${bytes} B`;
  return bytes < 1e6 ? `${Math.round(bytes / 1e3)} KB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** @param {number} seconds */
export function duration(seconds) {
  /** @type {[string, number]} */
  const [unit, length] =
    seconds < 90 ? ["second", 1] : seconds < 5400 ? ["minute", 60] : ["hour", 3600];
  return Math.ceil(seconds / length).toLocaleString("en", {
    style: "unit",
    unit,
    unitDisplay: "long",
  });
}

/** @param {string} message */
export const sentence = (message) =>
  message.charAt(0).toUpperCase() + message.slice(1) + (message.endsWith(".") ? "" : ".");

/** @param {Uint8Array} bytes */
export const hex = (bytes) =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
