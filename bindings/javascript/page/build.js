// Writes the page as one file: node page/build.js [FILE]
import { createHash } from "node:crypto";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/** @param {string} name */
const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

/** @param {string} entry */
async function bundle(entry) {
  const { outputFiles } = await build({
    entryPoints: [beside(entry)],
    bundle: true,
    minify: true,
    format: "iife",
    target: ["chrome111", "firefox113", "safari16.4"], // as docs/page.md says
    write: false,
  });
  const text = outputFiles.map((file) => file.text).join("");
  if (/<\/script|<\/style|<!--/i.test(text))
    throw new Error(`${entry} would end its element early`);
  return text;
}

/** @param {string} text */
const allow = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

const main = await bundle("main.js");
const style = await bundle("style/index.css");

/** @type {Record<string, string>} */
const parts = {
  main,
  style,
  "chain-worker": await bundle("workers/chain.js"),
  "outcome-worker": await bundle("workers/outcome.js"),
  // A worker made from a blob inherits this policy, so it has no network either.
  policy: [
    "default-src 'none'",
    `script-src ${allow(main)} 'wasm-unsafe-eval'`,
    `style-src ${allow(style)}`,
    "worker-src blob:",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
    "trusted-types worker",
  ].join("; "),
};

const template = await readFile(beside("index.html"), "utf8");
const output = process.argv[2] ?? beside("../../../build/page/index.html");
await mkdir(dirname(output), { recursive: true });
await writeFile(
  output,
  template.replace(/\{\{([\w-]+)\}\}/g, (_, name) => parts[name]),
);
