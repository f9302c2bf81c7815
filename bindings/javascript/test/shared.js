// The tables of cases. What others have published is in ../shared, which a clone may lack.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { root } from "./support.js";

const find = (name) =>
  ["tests/data", "../shared"].map((folder) => join(root, folder, name)).find(existsSync);

/** A test that gives `check` each row of the table, by its headings, and the path of its file. */
export function sharedTable(name, table, check) {
  test(name, { skip: !find(table) && `../shared/${table} is absent` }, async (context) => {
    const [headings, ...rows] = readFileSync(find(table), "utf8")
      .split("\n")
      .filter((line) => /^[^#]/.test(line))
      .map((line) => line.split("\t"));
    assert.ok(rows.length > 0);
    for (const cells of rows) {
      const row = Object.fromEntries(headings.map((key, i) => [key, cells[i]]));
      const file = join(dirname(table), row.file ?? "");
      if (find(file)) await check(row, find(file));
      else await context.test(file, { skip: `../shared/${file} is absent` });
    }
  });
}
