// The JavaScript examples in the docs, run as they stand. Those of one page share a folder.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { startPostgresql } from "./postgresql.js";
import { nativeFolder, root, run, temporaryFolder } from "./support.js";

const README = "bindings/javascript/README.md";
const read = (page) => readFileSync(join(root, page), "utf8");

startPostgresql();
const env = { ...process.env, FORCE_COLOR: "0", PATH: nativeFolder + delimiter + process.env.PATH };

for (const page of [README, "docs/javascript.md", "docs/recipes.md"]) {
  test(`the examples in ${page} print what their comments say`, (context) => {
    const cwd = temporaryFolder(context);
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(root, join(cwd, "node_modules/cairn-chain"));
    symlinkSync(join(root, "node_modules/pg"), join(cwd, "node_modules/pg"));
    const examples = [...read(page).matchAll(/^```js\n(.*?)^```/gms)];
    assert.ok(examples.length > 0);
    for (const [, input] of examples) {
      const shown = [...input.matchAll(/\/\/ prints (.*\n)/g)].map(([, line]) => line).join("");
      const { status, stdout, stderr } = run(process.execPath, ["--input-type=module"], {
        input,
        cwd,
        env,
      });
      assert.deepEqual([status, stdout, stderr], [0, shown, ""]);
    }
  });
}

test("the package's README has no link to a file, which would be dead once installed", () => {
  assert.doesNotMatch(read(README), /\]\((?!https:|#)/);
});
