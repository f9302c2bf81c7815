import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Holder, sqlStore } from "cairn-chain";
import pg from "pg";
import { startPostgresql } from "./postgresql.js";
import { raceAndKill } from "./sharing.js";
import { failure, root } from "./support.js";

const control = startPostgresql();

function connect(context, options) {
  const pool = new pg.Pool(options).on("error", () => {});
  context.after(() => pool.end());
  return (sql, values) => pool.query(sql, values);
}

test("processes that race and are killed never repeat a value", (context) =>
  raceAndKill(
    sqlStore(connect(context), "race"),
    `import pg from "pg";
    import { sqlStore } from "cairn-chain";
    const pool = new pg.Pool();
    const store = sqlStore((sql, values) => pool.query(sql, values), "race");`,
  ));

test("a save applies only over the previous state of its own row", async (context) => {
  const query = connect(context);
  const [a, b, c] = [1, 2, 3].map((byte) => Buffer.of(0, byte));
  const rowsAlone = async (sql, values) => (await query(sql, values)).rows;
  const [store, other] = ["it's", "other"].map((name) =>
    sqlStore(rowsAlone, name, { table: "public.swaps" }),
  );
  assert.deepEqual([await store.save(a, null), await other.load()], [true, null]);
  assert.deepEqual([await other.save(b, a), await other.save(a, null)], [false, true]);
  assert.deepEqual([await store.save(b, null), await store.save(c, b)], [false, false]);
  assert.deepEqual([await store.save(b, a), await store.load(), await other.load()], [true, b, a]);
});

test("connections that open at once get one table and one chain", async (context) => {
  const query = connect(context);
  for (const table of ["one", "two", "three"]) {
    const open = () => Holder.open(sqlStore(query, "dice", { table }), { length: 5 });
    const holders = await Promise.all(Array.from({ length: 6 }, open));
    assert.equal(new Set(holders.map(({ anchor }) => anchor)).size, 1);
  }
});

test("a table that was there opens, for a role that cannot make tables", async (context) => {
  const query = connect(context);
  await query(`CREATE TABLE chains (name text PRIMARY KEY, state bytea NOT NULL);
    REVOKE CREATE ON SCHEMA public FROM PUBLIC;
    CREATE ROLE game LOGIN;
    GRANT SELECT, UPDATE ON chains TO game`);
  const sample = readFileSync(join(root, "tests/data/holder-1.state"));
  await query("INSERT INTO chains VALUES ('dice', $1)", [sample]);
  const limited = connect(context, { user: "game" });
  const holder = await Holder.open(sqlStore(limited, "dice", { table: "chains" }));
  await holder.next();
  assert.equal(holder.round, 11);
  await assert.rejects(sqlStore(limited, "dice", { table: "absent" }).load(), /permission denied/);
});

test("a Holder releases nothing while the server is down, and then goes on", async (context) => {
  const holder = await Holder.open(sqlStore(connect(context, { maxUses: 1 }), "crash"), {
    length: 9,
  });
  await holder.reserve(3);
  control("crash");
  await assert.rejects(holder.next());
  control("start");
  assert.equal(await holder.next(), await holder.peek(4));
});

test("a query function or a name that cannot work is refused", async (context) => {
  const query = connect(context);
  const count = async (sql, values) => (await query(sql, values)).rowCount;
  await assert.rejects(
    Holder.open(sqlStore(count, "dice"), { length: 5 }),
    failure("invalid", /rows/),
  );
  await assert.rejects(
    sqlStore(() => [{ state: "\\x00" }], "dice").load(),
    failure("invalid", /bytes/),
  );
  assert.throws(() => sqlStore({ query }, "dice"), failure("invalid", /function/));
  assert.throws(() => sqlStore(query), failure("invalid", /name/));
  assert.throws(() => sqlStore(query, "dice", { table: "a; b" }), failure("invalid", /table/));
});
