// Each way that work reaches a worker, in WebKit. The other tests use Chromium.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { workbookOf } from "../../test/workbook.js";
import { SALT, built, bustabit, chain, exportOf, folder, withServer } from "./page.js";
import { startWebKit, until } from "./webdriver.js";

const webkit = await startWebKit();
after(webkit.stop);

const values = chain(60_000, "sha256-hex"); // as a file, more than one piece
const [anchor] = values;
const lines = exportOf(values);

/** Waits until the element is visible and has text. */
const textOf = (selector) =>
  until(() =>
    webkit.run(
      "const found = document.querySelector(arguments[0]); return found?.offsetParent && found.innerText;",
      selector,
    ),
  );

async function open(address, entries) {
  await webkit.open("about:blank");
  await webkit.open(`${address}#${new URLSearchParams(entries)}`);
}

async function checkEachWay(address) {
  await open(address, { anchor });
  await webkit.type("#values", values[20]);
  await webkit.click("#check");
  assert.equal(await textOf("#headline"), "The hash is genuine");

  await open(address, {
    value: values[20],
    salt: SALT,
    formula: "bustabit",
    function: "sha256-hex",
  });
  assert.equal(await textOf("#headline"), "Nothing is proved yet");
  assert.equal(await textOf("#rows tr:nth-child(2) .multiplier"), `${bustabit(values[19])}×`);

  const workbook = workbookOf(lines.slice(0, 2000).map((line) => line.split(",")));
  for (const content of [lines.join("\n"), workbook]) {
    const file = join(folder, "export");
    writeFileSync(file, content);
    await open(address, { anchor, salt: SALT });
    await webkit.type("#file", file);
    await webkit.click("#check");
    assert.equal(await textOf("#headline"), "The hashes and multipliers are genuine");
  }
}

test("the page works from disk", () => checkEachWay(pathToFileURL(built).href));

test("the page works over HTTP, and asks for nothing but itself", () =>
  withServer(async (address, served) => {
    await checkEachWay(address);
    assert.deepEqual([...new Set(served)], ["/"]);
  }));

test("a site's own outcome function runs", async () => {
  const file = join(folder, "site.html");
  const script = "function outcome(value, round) { return `${round}:${value.length}`; }";
  writeFileSync(
    file,
    readFileSync(built, "utf8").replace(/(?<="site-outcome" type=.*>)(?=<)/, script),
  );
  await open(pathToFileURL(file).href, { anchor, value: values[7] });
  assert.equal(await textOf("#rows .outcome"), "7:64");
});
