// The table of rounds, and the page by keyboard, on a phone and in the dark.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { anchor as anchorOf } from "cairn-chain";
import { check, headline, pageTest, submit, tableRows } from "./browser.js";
import { STRANGER, chain, folder } from "./page.js";

const values = chain(300);
const [anchor] = values;
const altered = values.with(137, STRANGER).with(250, "7b".repeat(32)).slice(1).join("\n");

pageTest("a million rows make no more elements than ten, and each can be reached", async (page) => {
  const many = chain(1_000_000, "md5");
  const file = join(folder, "million.txt");
  writeFileSync(file, many.slice(1).join("\n"));
  await page.fill("#anchor", many[0]);
  await page.setInputFiles("#file", file);
  assert.equal(await submit(page), "The hashes are genuine");
  assert.equal(await page.innerText("#place"), "Rows 1–10 of 1,000,000");
  await page.click("#last");
  assert.deepEqual((await tableRows(page)).at(-1), [
    "1,000,000",
    many[1_000_000],
    "Genuine",
    "1,000,000",
  ]);
  await page.fill("#find-round", "654321");
  await page.keyboard.press("Enter");
  assert.deepEqual(await tableRows(page, "[aria-current]"), [
    ["654,321", many[654_321], "Genuine", "654,321"],
  ]);
  assert.ok((await page.locator("*").count()) < 400);
});

pageTest("the table opens at the first fault, marks it, and goes back to it", async (page) => {
  const marked = [["–", STRANGER, "Not genuine", "137"]];
  await check(page, `300:${anchor}`, altered);
  assert.deepEqual(await tableRows(page, "[aria-current]"), marked);
  await page.click("#first");
  assert.deepEqual(await tableRows(page, "[aria-current]"), []);
  await page.fill("#find-round", "137");
  await page.keyboard.press("Enter");
  assert.equal(await page.innerText("#place"), "Round 137 is not in this table.");
  await page.click("#to-fault");
  assert.deepEqual(await tableRows(page, "[aria-current]"), marked);
});

pageTest(
  "a column that was not checked is named and counted, and listed on request",
  async (page) => {
    const salts = chain(3, "sha3-256");
    await check(
      page,
      `300:${anchor}`,
      `salt,hash\n${salts[1]},${values[1]}\n${salts[2]},${values[2]}`,
    );
    assert.deepEqual(await tableRows(page), [
      ["1", values[1], "Genuine", "2"],
      ["2", values[2], "Genuine", "3"],
    ]);
    assert.match(await page.innerText("#notes"), /Not checked: what stands under “salt”/);
    assert.match(await page.innerText("#legend"), /missing\s+2\s+not checked$/);
    await page.getByLabel("Also list 2 unchecked hashes").check();
    assert.deepEqual((await tableRows(page))[0], ["–", salts[1], "Not checked", "2"]);
  },
);

pageTest("one value lists the rounds before it", async (page) => {
  const made = chain(30, "sha256-hex");
  const expected = made
    .map((value, round) => [String(round), value, "Genuine"])
    .slice(1, 21)
    .reverse();
  await check(page, made[0], made[20]);
  await page.getByText("List them").click();
  await page.getByText("Rows 1–10 of 20").waitFor();
  assert.deepEqual(await tableRows(page), expected.slice(0, 10));
  await page.click("#next");
  assert.deepEqual(await tableRows(page), expected.slice(10));
  await check(page, `30:${made[0]}`, STRANGER);
  assert.ok(await page.isHidden("#earlier"));
});

pageTest("a salted chain is proved, but its earlier rounds are not offered", async (page) => {
  const salted = { seed: STRANGER, length: 9, function: "sha256,salt=00ff" };
  const fifth = await anchorOf({ ...salted, length: 4 });
  assert.equal(await check(page, await anchorOf(salted), fifth), "The hash is genuine");
  assert.equal((await tableRows(page))[0][0], "5");
  assert.ok(await page.isHidden("#earlier"));
});

pageTest(
  "the keyboard alone checks a value and reads the rounds, and the focus shows",
  async (page) => {
    async function tabTo(selector) {
      for (let presses = 0; presses < 12; presses++) {
        await page.keyboard.press("Tab");
        if (!(await page.locator(`${selector}:focus`).count())) continue;
        return assert.equal(
          await page.$eval(selector, (found) => getComputedStyle(found).outlineStyle),
          "solid",
        );
      }
      assert.fail(`Tab does not reach ${selector}`);
    }
    await tabTo("#values");
    await page.keyboard.insertText(values[25]);
    const chooser = page.waitForEvent("filechooser");
    await tabTo("#choose");
    await page.keyboard.press("Enter");
    await chooser;
    await tabTo("#anchor");
    await page.keyboard.insertText(anchor);
    await tabTo("#check");
    await page.keyboard.press("Enter");
    assert.equal(await headline(page), "The hash is genuine");
    assert.equal(await page.locator("#verdict:focus").count(), 1);
    await tabTo("#earlier button");
    await page.keyboard.press("Enter");
    await page.locator("#listing:focus").waitFor();
    await tabTo("#last");
    await page.keyboard.press("Space");
    assert.equal(await page.innerText("#place"), "Rows 21–25 of 25");
    assert.equal(await page.locator("#last:focus").count(), 1);
  },
);

pageTest(
  "a small phone shows the verdict at once, and never scrolls sideways",
  async (page) => {
    const long = chain(30, "sha512");
    for (const [published, text] of [
      [`300:${anchor}`, altered],
      [long[0], long[30]],
    ]) {
      await check(page, published, text);
      const { y, height } = await page.locator("#headline").boundingBox();
      assert.ok(y >= 0 && y + height <= 568);
      assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 320);
    }
  },
  { viewport: { width: 320, height: 568 }, isMobile: true, hasTouch: true },
);

pageTest(
  "text stands out from its card in light and in dark, by WCAG's ratio of 4.5",
  async (page) => {
    async function luminance(selector, property) {
      const colour = await page.$eval(
        selector,
        (found, name) => getComputedStyle(found)[name],
        property,
      );
      const [r, g, b] = colour.match(/\d+/g).map((part) => ((part / 255 + 0.055) / 1.055) ** 2.4);
      return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    }
    await check(page, `300:${anchor}`, altered);
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      const card = await luminance(".card", "backgroundColor");
      for (const selector of ["h2", ".hint", ".link", "td.finding", "[aria-current] .finding"]) {
        const ratio = card / (await luminance(selector, "color"));
        assert.ok(
          (colorScheme === "light" ? ratio : 1 / ratio) >= 4.5,
          `${selector} in ${colorScheme}`,
        );
      }
    }
  },
);
