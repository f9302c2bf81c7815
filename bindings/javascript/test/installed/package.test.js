// The package as its users get it. `make npm` must have run.
import assert from "node:assert/strict";
import { cpSync, existsSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { chromium } from "playwright-core";
import { build, preview } from "vite";
import { manifest, native, nativeChain, root, run, seeded, temporaryFolder } from "../support.js";

const tarball = join(root, `build/npm/cairn-chain-${manifest.version}.tgz`);
const chain = { seed: seeded("package"), length: 100_000 };
const { link, values } = nativeChain(chain);
const program = `import { anchor } from "cairn-chain";
  anchor(${JSON.stringify(chain)}).then((link) => console.log(link));`;
const holding = `import { Holder } from "cairn-chain";
  import { fileStore } from "cairn-chain/file";
  const holder = await Holder.open(fileStore("dice.state"), { length: 5 });
  await holder.next();
  console.log(String(holder.round));`;

function succeed(name, args, options) {
  const { status, stdout, stderr } = run(name, args, options);
  assert.equal(status, 0, stdout + stderr);
  return stdout.trim();
}

const pathOf = (name) => succeed("sh", ["-c", `command -v ${name}`]);

/** A new project, with the package installed and shown to work. */
function install(context, source, env = process.env) {
  const cwd = temporaryFolder(context);
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  writeFileSync(join(cwd, "main.js"), program);
  succeed("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", source], { cwd, env });
  assert.equal(succeed("node", ["main.js"], { cwd, env }), link);
  writeFileSync(join(cwd, "hold.js"), holding);
  assert.equal(succeed("node", ["hold.js"], { cwd, env }), "1");
  const version = succeed("npx", ["--offline", "cairn-chain", "--version"], { cwd, env });
  assert.equal(version, `cairn-chain ${manifest.version}`);
  return cwd;
}

test("the tarball is at most 150,000 bytes", () => {
  assert.ok(statSync(tarball).size <= 150_000, `${statSync(tarball).size} bytes`);
});

test("it installs with no compiler, and npx runs its command", (context) => {
  const env = { ...process.env, PATH: temporaryFolder(context) };
  for (const name of ["node", "npm", "npx", "sh"]) symlinkSync(pathOf(name), join(env.PATH, name));
  const cwd = install(context, tarball, env);
  const args = ["audit", link, values[5]];
  assert.equal(
    succeed("npx", ["--offline", "cairn-chain", ...args], { cwd, env }),
    native(args).stdout.trim(),
  );
});

test("the tarball has its own README, no scripts, and a package.json to import", (context) => {
  const cwd = install(context, tarball);
  const installed = createRequire(join(cwd, "main.js"))("cairn-chain/package.json");
  assert.deepEqual([installed.version, installed.scripts], [manifest.version, undefined]);
  assert.equal(
    readFileSync(join(cwd, "node_modules/cairn-chain/README.md"), "utf8"),
    readFileSync(join(root, "bindings/javascript/README.md"), "utf8"),
  );
});

test("its types accept right use, and refuse wrong use", (context) => {
  const cwd = install(context, tarball);
  writeFileSync(
    join(cwd, "use.ts"),
    `import { audit, Holder, type Report } from "cairn-chain";
    import { fileStore } from "cairn-chain/file";
    await Holder.open(fileStore("dice.state"), { length: 5 });
    await Holder.create({ length: 5, spent: 1, save: fileStore("dice.state").save });
    // @ts-expect-error
    await Holder.open(fileStore("dice.state"), { length: 5, seed: "00" });
    const holder = await Holder.create({ length: 5, save: async (state) => state.length });
    export const report: Report = await audit(holder.anchor, await holder.next());
    // @ts-expect-error
    await Holder.create({ length: 5 });`,
  );
  succeed(
    join(root, "node_modules/.bin/tsc"),
    ["--strict", "--noEmit", "--module", "nodenext", "use.ts"],
    { cwd },
  );
});

test("it installs from a git URL", (context) => {
  const cwd = temporaryFolder(context);
  const files = succeed("git", ["ls-files", "--cached", "--others", "--exclude-standard"], {
    cwd: root,
  });
  for (const file of files.split("\n"))
    if (existsSync(join(root, file))) cpSync(join(root, file), join(cwd, file));
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "Copy"]])
    succeed("git", args, { cwd });
  const installed = join(install(context, `git+file://${cwd}`), "node_modules/cairn-chain");
  succeed("npm", ["run", "prepare"], { cwd: installed });
});

test("a Vite build of it runs in Chromium", async (context) => {
  const folder = install(context, tarball);
  writeFileSync(
    join(folder, "index.html"),
    '<link rel="icon" href="data:,"><script type="module" src="main.js"></script>',
  );
  await build({ root: folder, logLevel: "warn" });
  const server = await preview({ root: folder, preview: { host: "127.0.0.1", port: 0 } });
  context.after(() => server.close());
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? pathOf("chromium"),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
  context.after(() => browser.close());
  const page = await browser.newPage();
  const [message] = await Promise.all([
    page.waitForEvent("console"),
    page.goto(server.resolvedUrls.local[0]),
  ]);
  assert.equal(message.text(), link);
});
