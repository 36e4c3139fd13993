import { ENDLESS, expect, test } from "./support/app.ts";
import { foothold, percent, positions, result } from "./support/cli.ts";

test.describe("on a dense screen", () => {
  test.use({ deviceScaleFactor: 2 });

  test("a dropped file gets the command line's answer, drawn at its sites", async ({ app, page }) => {
    const table = foothold("generate grid -n 49 --seed 3");
    const expected = result("solve - -p 3 -r 3", table);
    await app.open();
    await app.drop("grid.csv", table);
    await app.shows("optimal", "grid.csv");
    await app.showsDemand(expected.follower_demand);
    expect(await app.sites("leader")).toEqual(expected.leader.toSorted());
    await expect(page.getByTestId("verdict")).toContainText(
      `keep ${percent(expected.leader_demand, expected)}`,
    );
    const median = result("solve - -p 3 -r 3 --method median", table);
    await expect(page.getByTestId("baseline")).toContainText(percent(median.leader_demand, median));

    const at = positions(table);
    for (const id of expected.leader) expect(await app.colour(at[id])).toBe("leader");
    for (const id of expected.follower.filter((id) => !expected.leader.includes(id)))
      expect(await app.colour(at[id])).toBe("follower");
    expect(
      await page.locator("canvas").evaluate((map: HTMLCanvasElement) => map.width / map.clientWidth),
    ).toBe(2);
  });
});

test("customers show who wins them, and a tooltip says how", async ({ app, page }) => {
  await app.open("#v=1&p=1&r=1");
  await app.upload({
    "split.csv":
      "name,x,y,weight,role\nW,0,0,9,customer\nM,5,0,9,customer\nE,10,0,9,customer\nL,0,3,,leader\nF,10,3,,follower\nS,5,7,,site",
  });
  await app.shows("optimal", "split.csv");
  const colours = [
    await app.colour([0, 0]),
    await app.colour([5, 0], [-6, 0]),
    await app.colour([5, 0], [6, 0]),
    await app.colour([10, 0]),
  ];
  expect(colours).toEqual(["leader-soft", "leader-soft", "follower-soft", "follower-soft"]);
  await page.mouse.move(...(await app.pixel([5, 0])));
  await expect(page.getByTestId("tooltip")).toContainText(
    "M · Demand 9Leader gets 50.0% of this place · 5.83 to LFollower gets 50.0% of this place · 5.83 to F",
  );

  const before = await app.pixel([10, 0]);
  await page.mouse.wheel(0, -200);
  await expect.poll(async () => (await app.pixel([10, 0]))[0]).toBeGreaterThan(before[0] + 50);
  await app.button("Fit the map").click();
  expect(await app.pixel([10, 0])).toEqual(before);

  await page.setViewportSize({ width: 1000, height: 900 });
  const isSharp = (map: HTMLCanvasElement) =>
    map.width === map.clientWidth && map.height === map.clientHeight;
  await expect.poll(() => page.locator("canvas").evaluate(isSharp)).toBe(true);
});

for (const settings of [
  "rule=s-shaped:random&seed=4&generate=uniform,100,0,200,2",
  "rule=logit:0.02&example=italy",
  "method=ks&bucket-order=random&generate=clusters,80,30,9,5",
  "method=rks&rule=inverse&example=incumbent",
  "method=iterative&generate=grid,64,0,1,1",
  "engine=mip&generate=uniform,14,0,200,1",
  "method=local&rule=s-shaped:0.1&example=andalusia",
  "method=alternating&example=benchmark",
  "generate=uniform,400,0,200,1",
  "rule=huff:2&example=chains",
  "rule=mnl:0.001&exclusive=1&generate=uniform,60,30,200,3",
  "rule=huff:1&method=ks&swap=1&example=chains",
]) {
  test(`the same sites as the command line, with ${settings}`, async ({ app }) => {
    const link = `#v=2&p=4&r=3&${settings}`;
    const expected = result(`solve ${link}`);
    await app.open(link, expected.status);
    await app.showsDemand(expected.follower_demand);
    expect([await app.sites("leader"), await app.sites("follower")]).toEqual([
      expected.leader.toSorted(),
      expected.follower.toSorted(),
    ]);
  });
}

test("the controls set the experiment, and refuse what can't be", async ({ app, page }) => {
  await app.open("#v=1&example=benchmark");
  await app.button("More leader's stores").click();
  await app.field("Follower's stores").fill("2");
  await app.field("Customers choose").selectOption("s-shaped");
  await app.field("S-curve's width").clear();
  await app.field("S-curve's width").pressSequentially("0.05");
  await app.field("Method").selectOption("iterative");
  const expected = result("solve #v=1&p=4&r=2&rule=s-shaped:0.05&method=iterative&example=benchmark");
  await app.showsDemand(expected.follower_demand);
  await app.field("Leader's stores").fill("0");
  await expect(page.getByRole("alert")).toContainText(
    "p must be between 1 and the number of candidate sites (100), found 0",
  );
  await app.showsDemand(expected.follower_demand);
});

test("Stop keeps the best found, and a new request replaces a running one", async ({ app, page }) => {
  await app.open(ENDLESS, "running");
  await expect(page.getByTestId("bounds")).toContainText(/the leader keeps [\d.]+% to [\d.]+%/);
  await app.button("Stop").click();
  await app.shows("feasible");
  await app.showsDemand(result(`evaluate ${ENDLESS} --leader ${await app.sites("leader")}`).follower_demand);
  await expect.poll(() => page.workers().length, "only the p-median's worker is left").toBe(1);

  await app.button("Solve again").click();
  await expect(page.getByTestId("bounds")).toContainText("the leader keeps");
  await app.result.evaluate((element) => {
    const seen: string[] = [];
    Object.assign(window, { seen });
    new MutationObserver(() =>
      seen.push(`${element.dataset.instance} ${element.dataset.followerDemand}`),
    ).observe(element, { attributes: true });
  });
  await page.evaluate(() => location.assign("#v=1&p=1&r=1&example=street"));
  await app.shows("optimal", "street");
  const seen: string[] = await page.evaluate("seen");
  expect(new Set(seen.filter((entry) => entry.startsWith("street")))).toEqual(
    new Set(["street undefined", "street 10.5"]),
  );
});

test("several cores prove the same value", async ({ app }) => {
  await app.open(ENDLESS, "running");
  await app.page.getByRole("button", { name: /Use all \d+ cores/ }).click();
  await expect(app.page).toHaveURL(/threads=\d/);
  const link = "#v=1&p=8&r=8&threads=2&generate=uniform,100,0,200,3";
  await app.open(link, "optimal");
  await app.showsDemand(result(`solve ${link} --threads 1`).follower_demand);
  await app.showsDemand(result(`evaluate ${link} --leader ${await app.sites("leader")}`).follower_demand);
  await app.open(`${ENDLESS}&threads=2&time-limit=1`, "feasible");
});

test.describe("without the offline cache", () => {
  test.use({ serviceWorkers: "block" });

  test("a worker that can't load is reported, and the page solves again", async ({ app, page }) => {
    app.host.missing = /\/worker.js/;
    await app.open("", "error");
    await expect(page.getByTestId("bounds")).toContainText("The solver failed");
    app.host.missing = /^$/;
    await app.button("Solve again").click();
    await app.shows("optimal");
  });
});

test("a worker that crashes is reported, and the page solves again", async ({ app, page }) => {
  await app.open("#v=1&method=median");
  await page.workers()[0].evaluate(() => {
    performance.now = () => {
      throw new Error("out of memory");
    };
  });
  await app.button("More leader's stores").click();
  await app.shows("error");
  await expect(page.getByTestId("bounds")).toContainText("The solver failed (out of memory)");
  await app.button("Solve again").click();
  await app.shows("feasible");
});

test("a gap ends a long proof where the command line's ends", async ({ app, page }) => {
  const settings = "p=10&r=10&rule=binary:0";
  await app.open("#v=1&p=1&r=1&example=benchmark");
  await app.menu("Advanced");
  await app.field("Stop at a gap of, in points").fill("6");
  await app.field("Stop at a gap of, in points").blur();
  await expect(page).toHaveURL(/#v=4&.*gap=6/);

  const link = `#v=4&${settings}&gap=6&example=benchmark`;
  await page.evaluate((link) => location.assign(link), link);
  const native = result(`solve ${link}`);
  await app.showsDemand(native.follower_demand);
  await app.shows("feasible");
  expect(await app.sites("leader")).toEqual([...native.leader].sort());
});
