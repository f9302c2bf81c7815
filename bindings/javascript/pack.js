// Packs what build.js built as build/npm/cairn-chain-VERSION.tgz. It packs a copy, since npm would
// take the README beside package.json, which is the C library's.
import { execSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));
const here = "bindings/javascript";
const copy = "build/npm/package";

rmSync("build/npm", { recursive: true, force: true });
cpSync(`${here}/dist`, `${copy}/${here}/dist`, { recursive: true });
cpSync(`${here}/README.md`, `${copy}/README.md`);
const manifest = JSON.parse(readFileSync("package.json", "utf8"));
for (const forDevelopers of ["scripts", "devDependencies", "prettier"])
  delete manifest[forDevelopers];
writeFileSync(`${copy}/package.json`, `${JSON.stringify(manifest, null, 2)}\n`);
execSync("npm pack --loglevel warn --pack-destination ..", { cwd: copy, stdio: "inherit" });
