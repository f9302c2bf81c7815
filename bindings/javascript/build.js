// Compiles Cairn to WebAssembly, embeds that in src/embedded.ts, and compiles src/ into dist/.
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));
const here = "bindings/javascript";
const output = "build/wasm";
const wasm = `${output}/cairn.wasm`;
const clang = process.env.CLANG ?? "clang";
const target = "--target=wasm32-wasi";

// Of these folders, every file is built, but NAME_wasm.c takes the place of NAME.c.
const PORTABLE = ["core", "base", "function", "bulk", "rows", "outcome", "history"];
// The files of these are each for one system or CPU.
const SPECIFIC = ["platform", "function/kernel"];
// These are compiled for speed, and the rest for size.
const HOT = /^src.(function.kernel|rows.csv|history.(intake|values)|base.(hex|digest))/;
// The files whose functions can be on the stack when the host suspends a call.
const SUSPENDED = [
  /bindings-javascript-wasm-/,
  /src-(core-|bulk-|function-function|outcome-earlier)/, // to give the event loop a turn
  /src-(history-audit|rows-(rows|xlsx|sheets|zip|inflate))/, // to inflate
];

/** @param {string} program @param {string[]} args */
async function run(program, args) {
  try {
    process.stderr.write((await promisify(execFile)(program, args)).stderr);
  } catch (error) {
    const { stdout, stderr } = /** @type {{ stdout: string, stderr: string }} */ (error);
    console.error(`${stdout}${stderr}${program} failed.`);
    console.error("On Debian, 'scripts/need.sh wasm' installs what this needs.");
    process.exit(1);
  }
}

/** @param {string} folder */
function sourcesIn(folder) {
  const names = existsSync(folder) ? readdirSync(folder).sort() : [];
  return names
    .filter((name) => name.endsWith(".c") && !names.includes(name.replace(/\.c$/, "_wasm.c")))
    .map((name) => `${folder}/${name}`);
}

const sources = [
  ...PORTABLE.flatMap((layer) => sourcesIn(`src/${layer}`)),
  ...SPECIFIC.flatMap((layer) => sourcesIn(`src/${layer}`)).filter((source) =>
    /_(wasm|simd128)\.c$/.test(source),
  ),
  ...sourcesIn(`${here}/wasm`),
];

/** @param {string} source */
const objectOf = (source) => `${output}/${source.replaceAll("/", "-")}.o`;

/** @param {Iterable<string>} queue  which several of these share */
async function compile(queue) {
  for (const source of queue)
    await run(clang, [
      ...[target, HOT.test(source) ? "-O2" : "-Oz"],
      ...["-msimd128", "-msign-ext", "-mbulk-memory", "-mnontrapping-fptoint"],
      ...["-Wall", "-Wextra", "-Wconversion", "-Iinclude", "-Isrc"],
      "-D_Thread_local=", // there is one thread, and clang 14 would ask for atomics
      ...["-c", source, "-o", objectOf(source)],
    ]);
}

mkdirSync(output, { recursive: true });
const queue = sources.values();
await Promise.all(Array.from({ length: availableParallelism() }, () => compile(queue)));
await run(clang, [
  ...[target, "-nostartfiles", ...sources.map(objectOf), "-o", wasm],
  // The stack comes first, so that an overflow traps.
  "-Wl,--no-entry,--stack-first,-z,stack-size=65536,--max-memory=4294967296",
  "-Wl,--wrap=realloc,--export=malloc,--export=cairn_last_error",
  `-Wl,--Map=${output}/map`,
]);

// Asyncify lets a call be suspended. It slows each function that it touches, and on all of them would
// cost an audit a quarter of its speed. The linker puts a suffix on a name that repeats.
const linked = [...readFileSync(`${output}/map`, "utf8").matchAll(/(\S+\.o):\((\w+)\)$/gm)];
const suspended = linked
  .filter(([, object]) => SUSPENDED.some((pattern) => pattern.test(object)))
  .map(([, , name]) =>
    linked.filter((other) => other[2] === name).length > 1 ? `${name}*` : name,
  );
await run("wasm-opt", [
  ...[wasm, "-o", wasm, "--asyncify", "--pass-arg=asyncify-imports@env.pause,env.inflate"],
  ...[`--pass-arg=asyncify-onlylist@${suspended}`, "-O2", "--strip-debug"],
]);

// Base64 hides repeats from gzip, so the bytes are compressed first. Less memory means shorter
// blocks, whose codes fit the sections better.
const bytes = readFileSync(wasm);
const packed = gzipSync(bytes, { level: 9, memLevel: 7 });
writeFileSync(
  `${here}/src/embedded.ts`,
  `export const embedded: string = "${packed.toString("base64")}";
export const embeddedSize = ${bytes.length};\n`,
);

rmSync(`${here}/dist`, { recursive: true, force: true });
await run(process.execPath, ["node_modules/typescript/bin/tsc", "-p", `${here}/src`]);
