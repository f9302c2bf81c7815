// The package as its users get it. `make npm` must have run.
import assert from "node:assert/strict";
import { cpSync, existsSync, statSync, symlinkSync, writeFileSync } from "node:fs";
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

test("its types accept right use, and refuse wrong use", (context) => {
  const cwd = install(context, tarball);
  writeFileSync(
    join(cwd, "use.ts"),
    `import { audit, Holder, type Report } from "cairn-chain";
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
  install(context, `git+file://${cwd}`);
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
