// The page as a file and on a server, and games worked out without Cairn.
import { execFileSync } from "node:child_process";
import { createHash, createHmac } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

export const folder = mkdtempSync(join(tmpdir(), "cairn-page-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

export const built = join(folder, "index.html");
execFileSync(process.execPath, [fileURLToPath(new URL("../build.js", import.meta.url)), built]);

/** Gives `body` the page's address, and the list of what was asked for. */
export async function withServer(body) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response
      .writeHead(200, { "content-type": "text/html", "access-control-allow-origin": "*" })
      .end(readFileSync(built));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    await body(`http://127.0.0.1:${server.address().port}/`, requests);
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

/** A chain by Node's own hashes. Item 0 is the anchor, and item r the value of round r. */
export function chain(length, name = "sha256") {
  const [algorithm, asText] = name.split(/-(?=hex)/);
  const values = [createHash(algorithm).update("seed").digest("hex")];
  while (values.length <= length)
    values.push(
      createHash(algorithm)
        .update(values.at(-1), asText ? "utf8" : "hex")
        .digest("hex"),
    );
  return values.reverse();
}

export const STRANGER = "5a".repeat(32);

export const SALT = "0".repeat(19) + "7".repeat(45);

/** The multiplier by bustabit's formula, such as "2.10". */
export function bustabit(value) {
  const draw = parseInt(
    createHmac("sha256", SALT).update(value, "hex").digest("hex").slice(0, 13),
    16,
  );
  return Math.max(1, Math.floor(99 / (1 - draw / 2 ** 52)) / 100).toFixed(2);
}

/** A crash game's export. Round 1 is game 501. */
export const exportOf = (values) => [
  "game,hash,crash",
  ...values.slice(1).map((value, i) => `${501 + i},${value},${bustabit(value)}`),
];
