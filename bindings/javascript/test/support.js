import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../../..", import.meta.url));
export const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

export function run(program, args, options = {}) {
  const result = spawnSync(program, args, {
    encoding: "utf8",
    maxBuffer: 1 << 28,
    timeout: 400_000,
    ...options,
  });
  // A program may give its verdict before it has read all of its input.
  if (result.error && result.error.code !== "EPIPE") throw result.error;
  return result;
}

export const nativeFolder = resolve(root, process.env.CAIRN_BUILD ?? "build");

/** The C command. */
export const native = (args, input) => run(join(nativeFolder, "cairn"), args, { input });

export const commandPath = join(root, "bindings/javascript/dist/command.js");

/** The package's command. */
export const command = (args, input) => run(process.execPath, [commandPath, ...args], { input });

/** The same hex for the same label. */
export const seeded = (label, width = 32) =>
  createHash("shake256", { outputLength: width }).update(label).digest("hex");

/** What the C command makes of a seed: its anchor, and its values in the order of release. */
export function nativeChain({ seed, length, function: name = "sha256" }) {
  const args = ["--function", name, "--length", String(length), "--seed-file", "-"];
  const [link, values] = ["anchor", "reverse"].map((verb) =>
    native([verb, ...args], seed).stdout.trim(),
  );
  return { link, values: values.split("\n") };
}

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

export function temporaryFolder(context) {
  const folder = mkdtempSync(join(tmpdir(), "cairn-chain-"));
  context.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

export const failure = (status, message = /./) => ({ name: "CairnError", status, message });
