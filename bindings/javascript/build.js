// Compiles Cairn to WebAssembly, embeds that in src/embedded.ts, and bundles src/ into dist/.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));
const here = "bindings/javascript";
const folder = "build/wasm";
const wasm = `${folder}/cairn.wasm`;
const clang = process.env.CLANG ?? "clang";
const target = "--target=wasm32-wasi";

const FOR_SPEED = /kernel|hex\.c|history.(index|repeat)/; // the rest is compiled for size
const PAUSING = /src-core-|src-bulk-|src-function-function|wasm-chain/;

/** @param {string} program @param {string[]} args */
function run(program, args) {
  try {
    execFileSync(program, args, { stdio: ["ignore", 2, 2] });
  } catch {
    console.error(`${program} failed. On Debian, 'scripts/need.sh wasm' installs what this needs.`);
    process.exit(1);
  }
}

/** @param {string} folder */
function sources(folder, pattern = /\.c$/) {
  const names = readdirSync(folder).filter((name) => pattern.test(name));
  return names.sort().map((name) => `${folder}/${name}`);
}

/** @param {string} source */
function compile(source) {
  const object = `${folder}/${source.replaceAll("/", "-")}.o`;
  run(clang, [
    ...[target, "-msign-ext", "-mbulk-memory", "-mnontrapping-fptoint", "-Iinclude", "-Isrc"],
    ...[
      "-Wall",
      "-Wextra",
      "-Wconversion",
      ...(FOR_SPEED.test(source) ? ["-O2", "-msimd128"] : ["-Oz"]),
    ],
    "-D_Thread_local=", // there is one thread, and clang 14 would ask for atomics
    ...["-c", source, "-o", object],
  ]);
  return object;
}

mkdirSync(folder, { recursive: true });
const objects = [
  ...sources("src/core"),
  ...sources("src/base", /^(?!digest\.c|otp_words|otp_dictionary).*\.c$/),
  ...sources("src/platform", /_wasm\.c$/),
  ...sources("src/function"),
  ...sources("src/function/kernel", /_(wasm|simd128)\.c$/),
  ...sources("src/bulk", /^(?!share\.c).*\.c$/),
  ...sources("src/outcome"),
  ...sources("src/history"),
  ...sources(`${here}/wasm`),
].map(compile);
run(clang, [
  ...[target, "-nostartfiles", ...objects, "-o", wasm],
  // The stack comes first, so that an overflow traps.
  "-Wl,--no-entry,--stack-first,-z,stack-size=65536,--max-memory=4294967296",
  "-Wl,--wrap=realloc,--wrap=strerror",
  `-Wl,--export=malloc,--export=cairn_last_error,--Map=${folder}/map`,
]);

// Asyncify lets a call be suspended, but nearly doubles each function that it touches. So it gets
// only those of the files that can be on the stack at a pause. A name that repeats gets a suffix.
const linked = [...readFileSync(`${folder}/map`, "utf8").matchAll(/(\S+\.o):\((\w+)\)$/gm)];
const suspendable = linked
  .filter(([, object]) => PAUSING.test(object))
  .map(([, , name]) =>
    linked.filter((other) => other[2] === name).length > 1 ? `${name}*` : name,
  );
run("wasm-opt", [
  ...[wasm, "-o", wasm, "--asyncify", "--pass-arg=asyncify-imports@env.pause"],
  `--pass-arg=asyncify-onlylist@${suspendable}`,
  "-Oz",
]);
run("wasm-opt", [wasm, "-o", wasm, "-Oz", "--converge", "--strip-debug", "--strip-producers"]);

// Base64 hides repeats from gzip, so the bytes are deflated first.
run("zopfli", ["--zlib", wasm]);
const packed = readFileSync(`${wasm}.zlib`, "base64");
writeFileSync(`${here}/src/embedded.ts`, `export const embedded: string = "${packed}";\n`);

rmSync(`${here}/dist`, { recursive: true, force: true });
run(process.execPath, ["node_modules/typescript/bin/tsc", "-p", `${here}/src`]);
buildSync({
  entryPoints: [`${here}/src/index.ts`, `${here}/src/command.ts`, `${here}/src/embedded.ts`],
  outdir: `${here}/dist`,
  chunkNames: "shared",
  // For an uncaught error Node prints a line of source, which must not be that long one.
  external: ["node:*", "./embedded.js"],
  format: "esm",
  target: "es2022",
  bundle: true,
  splitting: true,
  minify: true,
});
