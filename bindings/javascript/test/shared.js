// The tables of cases in ../shared, which a clone may lack.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { root } from "./support.js";

/** A test that gives `check` each row of the table, by its headings, and the table's folder. */
export function sharedTable(name, table, check) {
  const path = join(root, "../shared", table);
  test(name, { skip: !existsSync(path) && `../shared/${table} is absent` }, async () => {
    const [headings, ...rows] = readFileSync(path, "utf8")
      .split("\n")
      .filter((line) => /^[^#]/.test(line))
      .map((line) => line.split("\t"));
    assert.ok(rows.length > 0);
    for (const row of rows)
      await check(Object.fromEntries(headings.map((key, i) => [key, row[i]])), dirname(path));
  });
}
