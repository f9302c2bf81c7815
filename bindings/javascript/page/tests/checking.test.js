// From what is pasted or dropped to the verdict, its picture and its link.
import assert from "node:assert/strict";
import { check, headline, pageTest, submit, tableRows } from "./browser.js";
import { STRANGER, chain } from "./page.js";

const values = chain(3000);
const [anchor] = values;

const cells = (page) =>
  page.$$eval("#cells span", (all) => all.map((cell) => cell.dataset.kind[0]).join(""));

pageTest("one value is proved, under whichever function made it", async (page) => {
  for (const name of ["sha256", "sha256-hex", "sha512", "sha3-256", "md5"]) {
    const made = chain(40, name);
    assert.equal(await check(page, made[0], made[37]), "The hash is genuine");
    assert.match(await page.textContent("#report"), new RegExp(` ${name} `));
    assert.equal(await page.innerText("#span"), "Round 37");
    assert.match(await page.innerText("#sentences"), /No multiplier or other result was checked/);
  }
});

pageTest("the picture shows proved, missing and false rounds in their places", async (page) => {
  const lines = [...values.slice(1, 4), ...values.slice(6, 9), STRANGER, ...values.slice(10, 13)];
  for (const ordered of [lines, lines.toReversed()]) {
    assert.equal(await check(page, `3000:${anchor}`, ordered.join("\n")), "1 hash is not genuine");
    assert.equal(await cells(page), "pppmmpppfppp");
    assert.ok(
      await page
        .getByRole("img", { name: "Rounds 1 to 12: 9 genuine, 3 missing, 1 wrong" })
        .isVisible(),
    );
  }
  assert.equal(
    await check(page, anchor, values.slice(1, 601).toSpliced(304, 1).join("\n")),
    "The hashes are genuine, but some games are missing",
  );
  assert.equal(await cells(page), `${"p".repeat(30)}s${"p".repeat(29)}`);
});

pageTest("what is unreadable or unrelated is not called false", async (page) => {
  for (const [published, text, expected, cause] of [
    [
      anchor,
      `${values[1]}\n${values[2].slice(1)}\n${values[3]}`,
      "This could not be checked",
      /Line 2/,
    ],
    [anchor, "hello", "This could not be checked", /no hash/],
    [anchor.slice(1), values[1], "This could not be checked", /The published hash.*63/],
    [`1000:${STRANGER}`, values[1], "Nothing matches the published hash", /another game/],
  ]) {
    assert.equal(await check(page, published, text), expected);
    assert.match(await page.innerText("#sentences"), cause);
    assert.doesNotMatch(
      await page.innerText("#output"),
      /false|fault|wrong|not genuine|anchor|window/i,
    );
  }
});

pageTest(
  "a dropped file and a long paste are checked, and an outdated verdict says so",
  async (page) => {
    await page.fill("#anchor", anchor);
    for (const [type, last] of [
      ["drop", 20],
      ["paste", 3000],
    ]) {
      await page.$eval(
        "#values",
        (box, [type, text]) => {
          const data = new DataTransfer();
          const Event = type === "drop" ? DragEvent : ClipboardEvent;
          if (type === "drop") data.items.add(new File([text], "export.json"));
          else data.setData("text/plain", text);
          box.dispatchEvent(
            new Event(type, {
              dataTransfer: data,
              clipboardData: data,
              bubbles: true,
              cancelable: true,
            }),
          );
        },
        [type, JSON.stringify(values.slice(1, last + 1).map((hash) => ({ hash })))],
      );
      assert.equal(await submit(page), "The hashes are genuine");
      assert.match(
        await page.innerText("#sentences"),
        new RegExp(`^The hashes of ${last.toLocaleString("en")} games`),
      );
      assert.ok(await page.isHidden("#outdated"));
      await page.click("#detach");
      assert.ok(await page.isVisible("#outdated"));
    }
  },
);

pageTest("the options reach the audit", async (page) => {
  await page.click("summary");
  await page.fill("#rounds", "game");
  const csv = `game,hash\n11,${values[1]}\n12,${values[2]}\n13,${values[4]}`;
  assert.equal(await check(page, anchor, csv), "1 game is out of place");
  assert.match(await page.innerText("#notes"), /^Game 13, on line 4: /);
  assert.match(await page.innerText("#legend"), /1\s+wrong/);
  await page.fill("#rounds", "");
  await page.fill("#window", "100");
  assert.equal(await check(page, anchor, values[3000]), "Nothing matches the published hash");
});

pageTest(
  "a long search runs in a worker, shows its progress and time left, and stops",
  async (page) => {
    await page.click("summary");
    await page.fill("#window", "100000000000");
    await page.fill("#anchor", anchor);
    await page.fill("#values", STRANGER);
    const started = page.waitForEvent("worker");
    await page.click("#check");
    const worker = await started;
    await page.getByText(/^At most [\d,]+ hours left$/).waitFor();
    const before = await page.$eval("#bar", (bar) => bar.value);
    await page.waitForFunction((before) => document.getElementById("bar").value > before, before);
    const ended = new Promise((resolve) => worker.once("close", resolve));
    await page.keyboard.press("Enter");
    await ended;
    assert.equal(await headline(page), "Stopped");
    assert.equal(await check(page, anchor, values[5]), "The hash is genuine");
  },
);

pageTest(
  "the link holds the anchor and one value in its fragment, and gives the same result",
  async (page) => {
    await check(page, anchor, values[77]);
    const link = await page.inputValue("#link");
    assert.equal(link, page.url());
    assert.equal(new URL(link).hash, `#anchor=${anchor}&value=${values[77]}`);
    await page.click("#copy");
    await page.getByRole("button", { name: "Copied" }).waitFor();
    assert.equal(await page.evaluate("navigator.clipboard.readText()"), link);

    const other = await page.context().newPage();
    await other.goto(link);
    assert.equal(await headline(other), "The hash is genuine");
    assert.deepEqual(await tableRows(other), [["77", values[77], "Genuine", "1"]]);
    await other.goto(link.replace(values[77], values[78]));
    await other.getByText("Round 78", { exact: true }).waitFor();

    await check(other, anchor, `${values[1]},${values[2]}`);
    assert.equal(new URL(other.url()).hash, "");
    assert.ok(await other.isHidden("#share"));
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);

pageTest("each example gives the verdict that its name promises", async (page) => {
  for (const [name, summary] of [
    ["one game", /^Round 240: 1 genuine, 0 missing$/],
    ["an honest history", "Games 7001 to 7240: 240 genuine, 0 missing, 0 wrong"],
    ["an altered one", "Games 7001 to 7240: 218 genuine, 21 missing, 2 wrong"],
  ]) {
    await page.getByRole("button", { name }).click();
    await page.getByRole("img", { name: summary }).waitFor();
    assert.doesNotMatch(await page.innerText("#output"), /anchor|window|sha256|without a value/i);
  }
});
