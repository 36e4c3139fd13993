import { ENDLESS, expect, test } from "./support/app.ts";
import { matureMarket } from "./support/cli.ts";

test("those who stay at home are never shown as the follower's", async ({ app, page }) => {
  await app.open("#v=3&p=2&r=2&outside=1500&example=benchmark");
  const wins = await page.locator(".shares .follower small").innerText();
  const leaders = await page.getByTestId("leader-share").innerText();
  await app.button("Compare").click();
  await expect(page.locator("[data-method=exact] td").first()).toHaveText(wins);
  await app.button("Who moves first").click();
  await expect(page.getByTestId("no-order")).toContainText("stay at home");
  await app.button("Step through").click();
  await app.field("Step").press("End");
  await expect(page.getByTestId("narration")).toContainText(`the leader keeps at least`);
  await expect(page.getByTestId("narration")).toContainText(leaders);
});

test("who moves first says why it can't compare, and offers the way", async ({ app, page }) => {
  await app.open("#v=3&p=2&r=2&require=7&view=compare&compare=order&example=benchmark");
  await expect(page.getByTestId("no-order")).toContainText("Required and forbidden sites");
  await app.button("Drop those settings, and compare").click();
  await expect(page.getByTestId("price")).toContainText("Moving first");
});

test("colour shows who has a customer, or what changed, each with its legend", async ({ app, page }) => {
  await app.open("#v=1&p=4&r=4");
  await app.drop("market.csv", matureMarket());
  await app.shows("optimal", "market.csv");
  const legend = page.getByRole("list", { name: "Legend" });
  const picture = () => page.locator("canvas").evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  await expect(legend).toContainText("Who has the customer");
  const holdings = await picture();
  await app.button("What changed").click();
  await expect(legend).toContainText("Leader gainsFollower gainsUnchanged");
  await expect(legend).not.toContainText("Who has");
  expect(await picture()).not.toBe(holdings);
});

test("runners-up leave the proof standing, and differ in demand", async ({ app, page }) => {
  await app.open("#v=1&p=3&r=3&example=benchmark", "optimal");
  const statuses = await app.result.evaluateHandle((result: HTMLElement) => {
    const seen: string[] = [];
    new MutationObserver(() => seen.push(result.dataset.status ?? "")).observe(result, { attributes: true });
    return seen;
  });
  await app.button("Runners-up").click();
  const plans = page.getByRole("list", { name: "Plans" }).getByRole("button");
  await expect(plans.last()).toHaveText(/^[\d,.]+ lessOpens .* instead of /);
  expect(await statuses.jsonValue()).not.toContain("running");
});

test("a run with no proof gives the leader's range, and a gap to stop at", async ({ app, page }) => {
  await app.open(ENDLESS, "running");
  await expect(page.getByTestId("without-proof")).toContainText(
    /from [\d.]+% to [\d.]+%.*last improved.*stopping is fine/,
  );
  await page.getByRole("button", { name: /^Always stop at a gap/ }).click();
  await expect(page).toHaveURL(/gap=\d/);
  // The gap is the one that the run had reached, and a wide one spares the proof of the reply too.
  await expect(app.result).toHaveAttribute("data-status", /feasible|unproven/);
});

for (const [fragment, remedy, setting] of [
  ["#v=2&p=2&r=2&rule=huff:2&example=chains", "Allow one store to a plot", /exclusive=1/],
  ["#v=1&p=1&r=1&example=village", "Give ties to the leader", /rule=binary:0&/],
] as const) {
  test(`a shared plot is explained, and "${remedy}" parts the firms`, async ({ app, page }) => {
    await app.open(fragment);
    await expect(page.getByTestId("shared-plot")).toContainText("Both firms open at");
    await page.getByTestId("shared-plot").getByText("Why?").click();
    await app.button(remedy).click();
    await expect(page).toHaveURL(setting);
    await app.shows("optimal");
    await expect(page.getByTestId("shared-plot")).toBeHidden();
  });
}

test("the plots are listed by their worth, in demand and in points", async ({ app, page }) => {
  await app.open("#v=1&p=1&r=1&example=village");
  await app.button("What each plot is worth").click();
  await expect(page.getByTestId("worths").locator("tbody tr")).toHaveText([
    "Market1010.0",
    "Church1010.0",
    "Mill2020.0",
    "Harbour2525.0",
    "School3535.0",
  ]);
});

for (const method of ["iterative", "ks"]) {
  test(`in ${method}, a cause comes before its effect, and its program is shown`, async ({ app, page }) => {
    await app.open(`#v=1&p=2&r=2&method=${method}&view=steps&generate=uniform,30,0,200,2`);
    const texts: string[] = [];
    for (;;) {
      texts.push(await page.getByTestId("narration").innerText());
      if (/picks|reply to/.test(texts.at(-1) ?? "")) await expect(page.locator("math").first()).toBeVisible();
      if (await app.button("Next step").isDisabled()) break;
      await app.button("Next step").click();
    }
    for (const [index, text] of texts.entries()) {
      const sites = text.match(/^The best so far: ([\d, ]+)\./)?.[1];
      if (sites) expect(texts[index - 1]).toContain(sites);
    }
    expect(
      new Set(texts.filter((text) => /start/.test(text)).map((text) => text.split(" at ")[1])).size,
    ).toBe(texts.filter((text) => /start/.test(text)).length);
    expect(texts.at(-1)).toContain("The run has shown");
  });
}

for (const height of [844, 664]) {
  test.describe(`on a phone ${height} pixels high`, () => {
    test.use({ viewport: { width: 390, height }, hasTouch: true });

    test("each view's result and buttons are right under the map", async ({ app, page }) => {
      await app.open("#v=1&p=1&r=1&view=play&beat=45.0&example=towns");
      await page.locator("canvas").tap();
      await expect(page.getByTestId("score")).toContainText("You keep");
      await expect(page.getByTestId("tooltip")).toBeHidden();
      for (const part of [
        page.getByTestId("score"),
        page.getByText("The share to beat"),
        app.button("Hint"),
      ]) {
        await expect(part).toBeInViewport({ ratio: 1 });
      }
      await app.button("Step through").tap();
      for (const part of [app.button("Next step"), page.getByTestId("narration")]) {
        await expect(part).toBeInViewport({ ratio: 1 });
      }
      await app.button("Compare").tap();
      await expect(page.locator("[data-method=exact] th")).toBeInViewport({ ratio: 1 });
    });
  });
}

test("large type keeps the bars of Compare, and the editor shows the whole role", async ({ app, page }) => {
  await page.addInitScript(() => localStorage.setItem("foothold-type", "large"));
  await app.open("#v=1&p=1&r=1&view=compare&example=village");
  await expect(page.locator(".bar")).toHaveCount(14);
  await expect(page.locator(".bar").last()).toBeInViewport({ ratio: 1 });
  await app.button("Solve").click();
  await app.button("Edit the map").click();
  await page.mouse.click(...(await app.pixel([0, 0])));
  const [role, name] = await Promise.all(["Role", "Name"].map((label) => app.field(label).boundingBox()));
  expect(role?.width).toBeGreaterThan(2 * (name?.width ?? Number.POSITIVE_INFINITY));
});

test("a later release can upgrade the database while this one is open", async ({ app, page }) => {
  await app.open();
  await app.button("Examples").click();
  await page.waitForFunction(async () => (await indexedDB.databases()).length > 0);
  const upgrade = () =>
    new Promise((resolve) => {
      const request = indexedDB.open("foothold", 2);
      request.onsuccess = () => resolve("upgraded");
      request.onblocked = () => resolve("blocked");
    });
  expect(await page.evaluate(upgrade)).toBe("upgraded");
});

test("with the cache full, a fetched file still arrives", async ({ app, page, context }) => {
  await app.open();
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await context.serviceWorkers()[0].evaluate(() => {
    Cache.prototype.put = () => Promise.reject(new DOMException("", "QuotaExceededError"));
  });
  const release = await page.locator("meta[name=release]").getAttribute("content");
  expect(await page.evaluate(async (url) => (await fetch(url)).ok, `${release}/coastline.bin`)).toBe(true);
});
