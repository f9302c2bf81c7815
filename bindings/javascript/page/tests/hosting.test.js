// What a site can set, and what the content security policy keeps out.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createHmac } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { check, headline, pageTest, submit, tableRows } from "./browser.js";
import { STRANGER, built, chain, folder, withServer, SALT, exportOf } from "./page.js";

const values = chain(30);
const [anchor] = values;
const original = readFileSync(built, "utf8");
const MARKUP = "<img src=x onerror=alert(1)>";

/** Opens a copy whose settings were replaced, as with a text editor that writes Windows line ends. */
async function openEdited(page, settings, edited) {
  const file = join(folder, "site.html");
  assert.match(original, settings);
  writeFileSync(file, original.replace(settings, () => edited).replaceAll("\n", "\r\n"));
  await page.goto(pathToFileURL(file).href);
}

const withOutcome = (page, script) =>
  openEdited(page, /(?<=<script id="site-outcome" type="text\/plain">)/, script);

async function outcomes(page) {
  await page.locator("#rows tr:last-child td.outcome:not(:empty)").waitFor();
  return (await tableRows(page)).map((row) => row[2]);
}

pageTest("the page asks for nothing but itself, from disk or hosted as it is", (page) =>
  withServer(async (hosted, served) => {
    const asked = [];
    page.context().on("request", (request) => asked.push(request.url()));
    const addresses = [hosted, page.url()];
    for (const address of addresses) {
      await page.goto(`${address}#anchor=${anchor}&value=${values[20]}`);
      assert.equal(await headline(page), "The hash is genuine");
      await page.getByText("an altered one").click();
      await page.getByRole("heading", { name: "1 hash is not genuine" }).waitFor();
    }
    assert.deepEqual(
      asked.filter((address) => !/^(blob|data):/.test(address)),
      addresses,
    );
    assert.deepEqual(served, ["/"]);
  }),
);

pageTest(
  "the policy refuses requests, markup and a changed script",
  (page) =>
    withServer(async (address, served) => {
      const request = `fetch("${address}").then(() => "sent", () => "refused")`;
      await withOutcome(page, `function outcome() { return ${request}; }`);
      await check(page, anchor, values[1]);
      assert.deepEqual(await outcomes(page), ["refused"]);
      assert.equal(await page.evaluate(request), "refused");
      assert.deepEqual(served, []);
      await assert.rejects(page.evaluate('document.body.innerHTML = "<b></b>"'), /TrustedHTML/);
      await openEdited(page, /<script>/, '<script>document.title = "changed";');
      assert.equal(await page.title(), "Check a game");
    }),
  { expectedErrors: /Content Security Policy|TrustedHTML/i },
);

pageTest("markup stays text, wherever it comes in", async (page) => {
  async function assertText(selector) {
    assert.ok((await page.innerText(selector)).includes("<img src"), selector);
    assert.equal(await page.locator("img").count(), 0);
  }
  await withOutcome(page, `function outcome() { return "${MARKUP}"; }`);
  await page.goto(
    `${page.url()}#${new URLSearchParams({ anchor, value: values[1], field: MARKUP })}`,
  );
  await headline(page);
  await assertText("#sentences");
  await page.fill("#field", "");
  await page.setInputFiles("#file", {
    name: MARKUP,
    mimeType: "text/plain",
    buffer: Buffer.from(values[1]),
  });
  await assertText("#attachment");
  await page.click("#detach");
  await check(page, anchor, values[1]);
  await outcomes(page);
  await assertText("#rows");
});

pageTest(
  "the settings in docs/page.md give a name, an anchor and a column of outcomes",
  async (page) => {
    const manual = readFileSync(new URL("../../../../docs/page.md", import.meta.url), "utf8");
    await openEdited(
      page,
      /<meta name="site-name"[^]*?<\/script>/,
      manual.match(/```html\n([^]*?)```/)[1],
    );
    assert.match(await page.title(), /^Example Dice/);
    assert.equal(await page.innerText("#brand"), "Example Dice");
    await page.fill("#values", values.slice(1, 9).join("\n"));
    assert.equal(await submit(page), "The hashes are genuine");
    assert.equal(await page.innerText("#outcome-heading"), "Roll");
    const roll = (value) =>
      String(
        (createHmac("sha256", "our public salt").update(value).digest().readUInt32BE() % 6) + 1,
      );
    assert.deepEqual(await outcomes(page), values.slice(1, 9).map(roll));
    assert.ok(await page.isHidden("#other-anchor"));

    await check(page, values[3], values[4]);
    assert.match(
      await page.locator("#other-anchor:visible").innerText(),
      /another hash than the one that Example Dice/,
    );
  },
);

pageTest(
  "a false value gets no outcome, and a faulty outcome function spoils no verdict",
  async (page) => {
    const history = [values[1], STRANGER, values[3]].join("\n");
    await withOutcome(
      page,
      'function outcome(value, round) { if (round > 1) throw new Error("oops"); return value; }',
    );
    await check(page, `30:${anchor}`, history);
    assert.deepEqual(await outcomes(page), [values[1], "", "Failed: oops"]);
    await withOutcome(page, "function outcome( {");
    assert.equal(await check(page, anchor, values[1]), "The hash is genuine");
    assert.match((await outcomes(page))[0], /^Failed: .*SyntaxError/);
  },
  { expectedErrors: /Unexpected/ },
);

pageTest("without an outcome function there is no such column", async (page) => {
  await check(page, anchor, values[1]);
  assert.deepEqual(await page.locator("th:visible").allInnerTexts(), [
    "Round",
    "Hash",
    "Finding",
    "Line",
  ]);
});

pageTest(
  "a site's salt and formula fill the form, and a link with others says so",
  async (page) => {
    await openEdited(
      page,
      /<meta name="site-anchor"[^]*?name="site-formula" content="">/,
      `<meta name="site-anchor" content="${anchor}"><meta name="site-salt" content="${SALT}">
     <meta name="site-formula" content="bustabit,edge=1.0">`,
    );
    await page.fill("#values", exportOf(values).join("\n"));
    assert.equal(await submit(page), "The hashes and multipliers are genuine");
    assert.ok(await page.isHidden("#other-anchor"));
    const address = page.url().split("#")[0];
    for (const [name, given] of [
      ["salt", "other"],
      ["formula", "stake"],
    ]) {
      await page.goto(`${address}#value=${values[9]}&${name}=${given}`);
      await page.getByText(`another ${name} than the one that the site put`).waitFor();
    }
  },
);
