import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { Holder, sqlStore } from "cairn-chain";
import pg from "pg";
import { DataSource } from "typeorm";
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

/** Four Holders on each store spend at once, and each value must go to just one. */
async function assertShared(...stores) {
  const holders = await Promise.all(
    stores.flatMap((store) => [1, 2, 3, 4].map(() => Holder.open(store, { length: 999 }))),
  );
  const spending = holders.flatMap((holder) => Array.from({ length: 15 }, () => holder.next()));
  assert.equal(new Set(await Promise.all(spending)).size, spending.length);
}

test("Holders share a chain through TypeORM", async (context) => {
  const { PGHOST: host, PGUSER: username, PGDATABASE: database } = process.env;
  const source = await new DataSource({ type: "postgres", host, username, database }).initialize();
  context.after(() => source.destroy());
  await assertShared(sqlStore((sql, values) => source.query(sql, values), "typeorm"));
});

test("a save succeeds only on the very row that it asked for", async () => {
  const [a, b] = [Buffer.of(1), Buffer.of(2)];
  const row = { name: "dice" };
  for (const answer of [
    [[], 0],
    [[row], 1],
    [{ name: "other" }],
    [{}],
    [["dice"]],
    [row, row],
    [null],
  ])
    for (const previous of [a, null])
      await assert.rejects(
        sqlStore(() => answer, "dice").save(b, previous),
        failure("invalid", /array of row objects.*pool\.query/),
      );
  assert.equal(await sqlStore(() => [row], "dice").save(b, a), true);
});

for (const level of ["repeatable\\ read", "serializable"])
  test(`a loser of a race tries again under ${level}`, async (context) => {
    const query = connect(context, { options: `-c default_transaction_isolation=${level}` });
    await assertShared(sqlStore(query, `${level} 1`), sqlStore(query, `${level} 2`));
  });

test("a save that loses inside the caller's transaction gives false", async (context) => {
  const query = connect(context);
  const [a, b, c] = [1, 2, 3].map((byte) => Buffer.of(byte));
  const client = new pg.Client();
  await client.connect();
  context.after(() => client.end());
  await sqlStore(query, "inside").save(a, null);
  await client.query("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
  await sqlStore(query, "inside").save(b, a);
  assert.equal(await sqlStore(client.query.bind(client), "inside").save(c, a), false);
});

test("a signal ends a wait for a locked row, and no value comes twice", async (context) => {
  const [query, locker] = [connect(context), connect(context, { max: 1 })];
  const store = sqlStore(query, "locked");
  const holder = await Holder.open(store, { length: 9 });
  await locker("BEGIN; LOCK cairn_holders");
  const signal = AbortSignal.timeout(200);
  const waiting = [
    holder.next({ signal }),
    holder.reserve(2, { signal }),
    holder.peek(5, { signal }),
    Holder.open(store, { signal }),
  ];
  const ends = await Promise.race([Promise.allSettled(waiting), sleep(20_000, [], { ref: false })]);
  await locker("COMMIT");
  assert.deepEqual(
    ends.map(({ reason }) => reason?.name),
    Array(4).fill("TimeoutError"),
  );
  assert.equal(await holder.next(), await holder.peek(2));
});
