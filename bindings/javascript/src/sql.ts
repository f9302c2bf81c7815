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

/** The row `name` of a table in PostgreSQL. The table is made if it is missing. */
export function sqlStore(query: Query, name: string, options: { table?: string } = {}): Store {
  warnOfUnknown("sqlStore", options, ["table"]);
  if (typeof query !== "function")
    throw new CairnError("invalid", "sqlStore needs a function: (sql, values) => db.query(…)");
  checkText("the chain's name", name);
  const table = checkText("the table", options?.table ?? "cairn_holders");
  if (!TABLE_NAME.test(table))
    throw new CairnError("invalid", "a table's name has only letters, digits and underscores");

  async function rowsOf(sql: string, ...values: (string | Uint8Array)[]): Promise<object[]> {
    const result = await query(sql, values);
    const rows = Array.isArray(result) ? result : result?.rows;
    if (Array.isArray(rows)) return rows;
    throw new CairnError("invalid", "the query function must give an array of rows, or { rows }");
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
      if ("state" in row && row.state instanceof Uint8Array) return row.state;
      throw new CairnError("invalid", `the query function must give ${table}.state as bytes`);
    },

    // RETURNING tells who won in the same way with every client, which a count of rows does not.
    async save(state, previous) {
      const update = `UPDATE ${table} SET state = $1 WHERE name = $2 AND state = $3`;
      if (previous)
        return (await rowsOf(`${update} RETURNING name`, state, name, previous)).length > 0;
      await makeTable();
      const insert = `INSERT INTO ${table} (name, state) VALUES ($1, $2) ON CONFLICT DO NOTHING`;
      return (await rowsOf(`${insert} RETURNING name`, name, state)).length > 0;
    },
  };
}
