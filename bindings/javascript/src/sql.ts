// A Holder's state in a row of a SQL table.
import { CairnError } from "./error.js";
import { checkText } from "./instance.js";
import { warnOfUnknown } from "./options.js";
import type { Store } from "./store.js";

type Result = object[] | { rows: object[] };

/** Runs a statement, with `values` for its $1, $2 and $3, and gives the rows that it returns. */
export type Query = (sql: string, values: (string | Uint8Array)[]) => Result | PromiseLike<Result>;

// It becomes part of the statements, so it is never more than a name, with or without a schema.
const TABLE_NAME = /^[a-z_]\w*(\.[a-z_]\w*)?$/i;

// PostgreSQL's codes. The second follows the first inside a transaction of the caller's.
const [SERIALIZATION_FAILED, TRANSACTION_FAILED] = ["40001", "25P02"];
const MOST_TRIES = 1000;

const wrongForm = () =>
  new CairnError(
    "invalid",
    "the query function must give the statement's rows, as an array of row objects or as { rows }; " +
      "pass one like (sql, values) => pool.query(sql, values)",
  );

/** The row `name` of a table in PostgreSQL. The table is made if it is missing. */
export function sqlStore(query: Query, name: string, options: { table?: string } = {}): Store {
  warnOfUnknown("sqlStore", options, ["table"]);
  if (typeof query !== "function")
    throw new CairnError("invalid", "sqlStore needs a function: (sql, values) => db.query(…)");
  checkText("the chain's name", name);
  const table = checkText("the table", options?.table ?? "cairn_holders");
  if (!TABLE_NAME.test(table))
    throw new CairnError("invalid", "a table's name has only letters, digits and underscores");

  // Under REPEATABLE READ or SERIALIZABLE, a statement that loses a race is undone. Run again, it
  // sees what the winner wrote.
  async function rowsOf(sql: string, ...values: (string | Uint8Array)[]): Promise<object[]> {
    for (let tries = 1, lost; ; tries++) {
      try {
        const result = await query(sql, values);
        const rows = Array.isArray(result) ? result : result?.rows;
        if (Array.isArray(rows)) return rows;
        throw wrongForm();
      } catch (error) {
        const { code } = Object(error);
        if (code === TRANSACTION_FAILED && lost) throw lost;
        lost = error;
        if (code !== SERIALIZATION_FAILED || tries === MOST_TRIES) throw error;
      }
    }
  }

  // Clients answer an UPDATE in many forms, but a SELECT with its rows.
  async function wins(change: string, ...states: Uint8Array[]): Promise<boolean> {
    const sql = `WITH saved AS (${change} RETURNING name) SELECT name FROM saved`;
    const rows = await rowsOf(sql, name, ...states).catch((error) => {
      if (Object(error).code === SERIALIZATION_FAILED) return [];
      throw error;
    });
    if (rows.length > 1 || rows.some((row) => Object(row).name !== name)) throw wrongForm();
    return rows.length === 1;
  }

  // It looks first, since even IF NOT EXISTS takes the right to make tables. Of two processes that
  // make it at once one fails, and then finds it there.
  async function makeTable(): Promise<void> {
    const columns = "name text PRIMARY KEY, state bytea NOT NULL";
    const make = () => rowsOf(`CREATE TABLE IF NOT EXISTS ${table} (${columns})`);
    await rowsOf(`SELECT 1 FROM ${table} LIMIT 0`).catch(make).catch(make);
  }

  return {
    async load() {
      await makeTable();
      const [row] = await rowsOf(`SELECT state FROM ${table} WHERE name = $1`, name);
      if (!row) return null;
      const { state } = Object(row);
      if (state instanceof Uint8Array) return state;
      throw new CairnError("invalid", `the query function must give ${table}.state as bytes`);
    },

    async save(state, previous) {
      if (previous)
        return wins(
          `UPDATE ${table} SET state = $2 WHERE name = $1 AND state = $3`,
          state,
          previous,
        );
      await makeTable();
      return wins(
        `INSERT INTO ${table} (name, state) VALUES ($1, $2) ON CONFLICT DO NOTHING`,
        state,
      );
    },
  };
}
