import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { root, run } from "./support.js";

/** Starts a private server for this file's tests, and points node-postgres at it, in children too. */
export function startPostgresql() {
  const folder = mkdtempSync(join(tmpdir(), "cairn-chain-"));
  function control(action) {
    const { status, stderr } = run(join(root, "scripts/postgresql.sh"), [action, folder]);
    assert.equal(status, 0, stderr);
  }
  control("start");
  after(() => {
    control("crash");
    rmSync(folder, { recursive: true });
  });
  Object.assign(process.env, {
    PGHOST: folder,
    PGPORT: "5432",
    PGUSER: "cairn",
    PGDATABASE: "postgres",
    PGSSLMODE: "disable",
  });
  return control;
}
