// A player's question: was this multiplier right?
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { outcomes } from "cairn-chain";
import { nativeChain } from "../../test/support.js";
import { check, headline, pageTest, rowsWithMultipliers, tableRows } from "./browser.js";
import { SALT, STRANGER, bustabit, chain, exportOf } from "./page.js";

const values = chain(40, "sha256-hex");
const [anchor] = values;
const lines = exportOf(values);
const shown = (round) => `${bustabit(values[round])}×`;

pageTest(
  "an honest export's multipliers are confirmed, beside the site's numbers",
  async (page) => {
    const verdict = await check(page, anchor, lines.join("\n"), SALT);
    assert.equal(verdict, "The hashes and multipliers are genuine");
    assert.match(await page.innerText("#sentences"), /40 multipliers match[^]*only if nobody knew/);
    assert.deepEqual((await tableRows(page))[2], ["503", values[3], shown(3), "Genuine", "4"]);
    await page.fill("#find-round", "533");
    await page.keyboard.press("Enter");
    assert.equal((await tableRows(page, "[aria-current]"))[0][1], values[33]);
  },
);

pageTest("a multiplier that is one cent off is shown beside the true one", async (page) => {
  const stated = (Number(bustabit(values[25])) + 0.01).toFixed(2);
  const altered = lines.with(25, `525,${values[25]},${stated}`).join("\n");
  assert.equal(await check(page, anchor, altered, SALT), "1 multiplier is wrong");
  assert.ok(
    (await page.innerText("#notes")).includes(
      `Game 525, on line 26: the history says ${stated}×, but the hash and the salt give ${shown(25)}.`,
    ),
  );
  assert.deepEqual(await tableRows(page, "[aria-current]"), [
    ["525", values[25], `${shown(25)} stated ${stated}×`, "Wrong multiplier", "26"],
  ]);
});

pageTest("a false hash and a multiplier of 0 are each called what they are", async (page) => {
  const round = values.findIndex((value, i) => i > 9 && bustabit(value) > 1);
  const altered = lines
    .with(5, `505,${STRANGER},2.00`)
    .with(round, `${500 + round},${values[round]},0`);
  assert.equal(
    await check(page, `40:${anchor}`, altered.join("\n"), SALT),
    "1 hash is not genuine, and 1 multiplier is wrong",
  );
  assert.deepEqual((await tableRows(page))[4], ["505", STRANGER, "", "Not genuine", "6"]);
});

pageTest("a wrong salt accuses nobody, and is not passed off as a full check", async (page) => {
  assert.equal(
    await check(page, anchor, lines.join("\n"), "another salt"),
    "The hashes are genuine, but the multipliers were not checked",
  );
  assert.equal(await page.getAttribute("#verdict", "data-kind"), "warning");
  assert.equal(await page.locator("#output [data-kind=false]").count(), 0);
  assert.ok(await page.isHidden("#multiplier-heading"));
});

const pick = (page, name) => page.getByRole("button", { name }).click();
const comparison = (page) => page.innerText("#comparison");

pageTest("no multiplier is the game's until the player picks a site or types one", async (page) => {
  const [{ outcome }] = await outcomes(values[30], { salt: SALT, formula: "stake" });
  const paid = `${outcome.toFixed(2)}×`;
  assert.equal(await check(page, anchor, values[30], SALT), "The hash is genuine");
  assert.doesNotMatch(await page.innerText("#output"), /×/);
  assert.match(await page.innerText("#sentences"), /Rounds count the games since the published/);

  await page.fill("#seen", outcome.toFixed(2).replace(".", ","));
  assert.ok((await comparison(page)).includes(`do give ${paid} by “Stake Crash”`));
  await page.fill("#seen", "1,234.50×");
  assert.match(await comparison(page), /^No known formula gives 1,234.50×/);
  await page.fill("#seen", "777.7x");
  assert.match(await comparison(page), /^No known formula gives 777.70×/);
  await pick(page, "Stake Crash");
  assert.ok((await comparison(page)).includes(`is ${paid}, but you saw 777.70×`));
  assert.deepEqual(await rowsWithMultipliers(page), [
    ["30", values[30], paid, "Genuine hash", "1"],
  ]);

  await page.getByText("List them").click();
  await page.getByText("Rows 1–10 of 30").waitFor();
  assert.deepEqual((await rowsWithMultipliers(page))[1].toSpliced(2, 1), [
    "29",
    values[29],
    "Genuine hash",
  ]);
});

pageTest("from one hash, no earlier game is listed until its function is chosen", async (page) => {
  const today = chain(40);
  assert.equal(await check(page, "", today[30], SALT), "Nothing is proved yet");
  assert.match(await page.innerText("#sentences"), /oldest game can stand in. That proves little/);
  assert.deepEqual(await tableRows(page), [["This game", today[30], "Not yet proved"]]);
  assert.ok(await page.isHidden("#earlier"));

  await pick(page, /^bustabit$/);
  await pick(page, `${today[29].slice(0, 8)}… as at bustabit today`);
  await page.getByText("Rows 1–10 of 1,001").waitFor();
  const other = await page.context().newPage();
  await other.goto(await page.inputValue("#link"));
  await headline(other);
  for (const tab of [page, other])
    assert.deepEqual((await rowsWithMultipliers(tab))[1], [
      "1 before",
      today[29],
      `${bustabit(today[29])}×`,
      "Not yet proved",
    ]);
});

pageTest("a history of one cheated game shows both multipliers", async (page) => {
  await check(page, anchor, `hash,crash\n${values[3]},777.70`, SALT);
  await pick(page, /^bustabit$/);
  await page.getByText(`states 777.70, where bustabit gives ${bustabit(values[3])}`).waitFor();
  await page.getByText(`the first game’s multiplier is ${shown(3)}`).waitFor();
});

pageTest(
  "a multiplier that one of two columns has wrong is shown beside the true one",
  async (page) => {
    const twice = lines.map((line, i) => `${line},${i ? bustabit(values[i]) : "computed"}`);
    const altered = twice.with(5, `505,${values[5]},777.70,${bustabit(values[5])}`);
    assert.match(await check(page, anchor, altered.join("\n"), SALT), /with 1 warning$/);
    assert.equal((await tableRows(page))[4][2], `${shown(5)} stated 777.70×`);
    assert.match(
      await page.innerText("#sentences"),
      /hashes under “hash”; the game numbers under “game”; the multipliers under “computed” and “crash”/,
    );
  },
);

pageTest("without the published hash, anything else asks for it", async (page) => {
  assert.equal(await check(page, "", values[3]), "The published hash is needed");
  assert.equal(await check(page, "", lines.join("\n"), SALT), "The published hash is needed");
});

pageTest("a block's hash in place of the published one starts no search", async (page) => {
  let workers = 0;
  page.on("worker", () => workers++);
  for (const pasted of [SALT, `The block’s hash is ${SALT}.`])
    assert.equal(await check(page, pasted, values[30]), "That looks like the salt");
  assert.equal(workers, 0);
  await page.getByText("Use it as the salt").click();
  await page.getByText("Nothing is proved yet").waitFor();
  assert.equal(await page.inputValue("#salt"), SALT);
});

pageTest("a skipped hash under the site's numbers is a warning in the headline", async (page) => {
  const skipped = exportOf(values.toSpliced(31, 1)).join("\n");
  assert.match(await check(page, anchor, skipped), /^The hashes are genuine, with \d+ warnings?$/);
  assert.match(await page.innerText("#notes [data-kind=warning]"), /^Line 32: /);
  assert.match((await tableRows(page, "[aria-current]"))[0].join(), /^531,\w+,Warning,32$/);
});

pageTest("a forged hash under a field of its own is as visible as a fault", async (page) => {
  const rows = values.slice(1).map((hash) => ({ hash }));
  const text = rows.with(24, { digest: STRANGER }).map((row) => JSON.stringify(row));
  assert.equal(
    await check(page, `40:${anchor}`, text.join("\n")),
    "The hashes are genuine, with 1 warning",
  );
  assert.match(await page.innerText("#legend"), /1\s+with a warning/);
  assert.doesNotMatch(await page.innerText("#legend"), /0\s+wrong/);
  assert.deepEqual(await tableRows(page, "[aria-current]"), [["–", STRANGER, "Warning", "25"]]);
});

pageTest("the menu has the formulas that the manual says an audit tries", async (page) => {
  const manual = readFileSync(new URL("../../../../docs/outcomes.md", import.meta.url), "utf8");
  const tried = manual.match(/\| formula \| seen at \|[^]*?\n\n/)[0].match(/(?<=`)\w[^` ]+(?=`)/g);
  const menu = await page.$$eval("#formula option", (all) => all.map(({ value }) => value));
  assert.deepEqual(menu, ["", ...tried]);
});

pageTest("a list without multipliers gets them, and is not said to confirm any", async (page) => {
  const verdict = await check(page, anchor, values.slice(1).join("\n"), SALT);
  assert.equal(verdict, "The hashes are genuine");
  await pick(page, /^bustabit$/);
  assert.ok((await comparison(page)).includes(`the first game’s multiplier is ${shown(1)}`));
  assert.equal((await rowsWithMultipliers(page))[4][2], shown(5));
});

pageTest("what may explain a bad result is told with it", async (page) => {
  const changed = lines.map((line, i) => (i > 35 ? line.replace(/[^,]*$/, "77.77") : line));
  const unreadable = lines.with(9, `509,${values[9]},n/a`);
  const games = [1, 2, 3].map((round) => ({ hash: values[round], crash: shown(round) }));
  for (const [published, text, hint] of [
    [anchor, changed, /may have changed its formula or its salt/],
    [anchor, unreadable, /Line 10: the multiplier cannot be read/],
    [
      anchor,
      [JSON.stringify({ latest: { hash: values[4] }, games })],
      /Line 1: the multiplier cannot be read/,
    ],
    [`99:${STRANGER}`, lines, /one unbroken chain/],
    [`99:${values[9]}`, [anchor], /in each other’s box/],
    [`sha256:99:${anchor}`, lines, /another hash function/],
  ]) {
    await check(page, published, text.join("\n"), SALT);
    assert.match(await page.innerText("#verdict"), hint);
    assert.doesNotMatch(await page.innerText("#verdict"), /anchor|window|sha256/);
  }
});

pageTest("an honest chain of a function that the page lacks is not called false", async (page) => {
  const made = nativeChain({ seed: "5e".repeat(16), length: 50, function: "aes128" });
  const verdict = await check(page, made.link.replace("aes128:", ""), made.values.join("\n"));
  assert.equal(verdict, "This could not be checked");
  assert.match(await page.innerText("#sentences"), /lacks aes128/);
});
