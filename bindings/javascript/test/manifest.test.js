import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { manifest, root } from "./support.js";

const read = (path) => readFileSync(join(root, path), "utf8");

test("the package's version is CAIRN_VERSION", () => {
  const [, version] = read("include/cairn/core.h").match(/CAIRN_VERSION "(.*)"/);
  assert.equal(manifest.version, version);
  assert.equal(JSON.parse(read("package-lock.json")).version, version);
});

test("the package has no dependencies, and its lock file names no registry", () => {
  assert.deepEqual(
    Object.keys(manifest).filter((key) => /dependencies/i.test(key)),
    ["devDependencies"],
  );
  assert.doesNotMatch(read("package-lock.json"), /"resolved"/);
});
