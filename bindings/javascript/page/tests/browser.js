// Opens the page from disk in Chromium: the one on PATH, or the one in $CHROMIUM.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { built } from "./page.js";

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find((path) => existsSync(path));
assert.ok(executablePath, "the page's tests need Chromium: put it on PATH, or name it in CHROMIUM");

const browser = await chromium.launch({
  executablePath,
  args: [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ],
});
after(() => browser.close());

/** A test with a tab of its own. It also fails if the page throws, is warned or breaks its policy. */
export function pageTest(name, body, { expectedErrors = /^$/, ...options } = {}) {
  test(name, { timeout: 120_000 }, async () => {
    const context = await browser.newContext(options);
    try {
      const page = await context.newPage();
      const errors = [];
      page.on("pageerror", (error) => errors.push(error.message));
      page.on("console", (message) => {
        if (message.type() === "error" || message.text().startsWith("cairn-chain:"))
          errors.push(message.text());
      });
      await page.goto(pathToFileURL(built).href);
      await body(page);
      assert.deepEqual(
        errors.filter((error) => !expectedErrors.test(error)),
        [],
      );
    } finally {
      await context.close();
    }
  });
}

/** Waits for the verdict, and returns its headline. */
export async function headline(page) {
  await page.locator("#verdict").waitFor();
  return page.innerText("#headline");
}

export async function submit(page) {
  await page.click("#check");
  return headline(page);
}

export async function check(page, anchor, text, salt = "") {
  await page.fill("#salt", salt);
  await page.fill("#anchor", anchor);
  await page.fill("#values", text);
  return submit(page);
}

export const tableRows = (page, selector = "tr") =>
  page.$$eval(`#rows ${selector}`, (rows) =>
    rows.map((row) => [...row.cells].map((cell) => cell.textContent)),
  );

/** The same, once the multipliers that are worked out as they are shown have come. */
export async function rowsWithMultipliers(page) {
  await page.locator("#rows tr:last-child td.multiplier:not(:empty)").waitFor();
  await page.locator("#rows td.multiplier:empty").first().waitFor({ state: "detached" });
  return tableRows(page);
}
