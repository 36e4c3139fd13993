import { ENDLESS, expect, test } from "./support/app.ts";
import { foothold, percent, positions, result } from "./support/cli.ts";

const GRID = "#v=1&p=2&r=2&generate=grid,36,0,200,2";
const at = positions(foothold("generate grid -n 36 --seed 2"));

test("Play: the follower answers each click and drag, and a challenge hides the sites", async ({
  app,
  page,
}) => {
  const best = result(`solve ${GRID}`);
  await app.open(`${GRID}&view=play`);
  await page.mouse.click(...(await app.pixel(at[1])));
  await expect(page.getByTestId("score")).toContainText("Place 1 more store");
  await page.mouse.click(...(await app.pixel(at[20])));
  await app.drag(at[1], at[11]);
  const mine = result(`evaluate ${GRID} --leader 11,20`);
  await expect(page.getByTestId("score")).toContainText(
    `You keep ${percent(mine.leader_demand, mine)}. The best possible is ${percent(best.leader_demand, best)}`,
  );
  const triangles = (await app.markers()).filter(({ firm }) => firm === "follower");
  expect(triangles.map(({ point }) => `${point}`)).toEqual(mine.follower);

  await app.button("Hint").click();
  await expect(page.getByLabel("Legend")).toContainText("A good site for you");
  await page.mouse.move(...(await app.pixel(at[20])));
  await expect(page.getByTestId("tooltip")).toContainText(
    `give you about ${percent(mine.leader_demand, mine)}`,
  );

  const onlooker = await app.stranger(await app.copied("Share this position"));
  await expect(onlooker.page.getByTestId("play-leader")).toHaveText("Leader: Site 11, Site 20");
  const rival = await app.stranger(await app.copied("Share as a challenge"));
  await rival.shows("optimal");
  await expect(rival.page.getByTestId("play")).toContainText(
    `The share to beat is ${percent(mine.leader_demand, mine)}`,
  );
  await expect(rival.page.locator("main")).not.toContainText("Site ");
  expect(await rival.colour(at[best.leader[0]])).toBe("neutral");
  for (const id of [11, 20]) await rival.page.mouse.click(...(await rival.pixel(at[id])));
  await expect(rival.page.getByTestId("score")).toContainText("That equals the challenge.");
  await expect(rival.page.locator("main")).not.toContainText(percent(best.leader_demand, best));
  await rival.button("Reveal the best").click();
  await expect(rival.page.getByTestId("score")).toContainText(percent(best.leader_demand, best));
  await expect(rival.page.getByTestId("play-revealed")).toHaveText(
    `Best: ${best.leader.map((id) => `Site ${id}`).join(", ")}`,
  );
});

test("Play: the best reply to the optimal leader is the best there is", async ({ app, page }) => {
  const best = result(`solve ${GRID}`);
  await app.open(`${GRID}&view=play`);
  await app.button("Play the follower").click();
  for (const id of best.follower) await page.mouse.click(...(await app.pixel(at[id])));
  await expect(page.getByTestId("score")).toHaveText(
    `You win ${percent(best.follower_demand, best)}. That is the best there is.`,
  );
});

test("Step through: the replay has the command line's steps and numbers", async ({ app, page }) => {
  const link = "#v=1&p=3&r=3&method=ks&generate=uniform,60,0,200,1";
  const lines = foothold(`solve ${link} --json --save-events -`).trim().split("\n");
  const steps = lines.slice(1).map((line) => JSON.parse(line));
  const index = steps.findIndex((step) => step.entering?.length && step.leaving?.length);
  await app.open(`${link}&view=steps`);
  // The last step says what has been shown.
  const count = steps.length + 1;
  await expect(page.getByTestId("step-count")).toHaveText(`1 / ${count}`);
  await expect(page.getByTestId("narration")).not.toContainText("100.0%");
  await app.field("Step").fill(`${index - 1}`);
  await app.button("Next step").click();
  const { demand, entering, leader, lower_bound } = steps[index];
  await expect(page.getByTestId("narration")).toContainText(
    `the leader now concedes ${demand.toLocaleString("en")} `,
  );
  await expect(page.getByTestId("narration")).toContainText(
    `Entering the kernel: ${entering.map((site: number) => site + 1).join(", ")}.`,
  );
  await expect(page.locator("[aria-current=step]")).toHaveText("Try a bucket of other sites");
  await expect(page.getByLabel("Legend")).toContainText(
    "Part of a storeKernelBucketEnters the kernelLeaves the kernel",
  );
  await expect(page.locator(".chart")).toHaveAccessibleName(
    new RegExp(`Now ${lower_bound.toLocaleString("en")} to`),
  );
  expect(await app.colour(positions(foothold("generate -n 60"))[leader[0] + 1])).toBe("leader");

  await app.field("Step").fill(`${steps.length - 3}`);
  await app.button("Play the steps").click();
  await expect(page.getByTestId("step-count")).toHaveText(`${count} / ${count}`);
  await expect(app.button("Pause")).toBeHidden();
});

test("Step through: the exact search starts at the p-median, and shows what a reply rules out", async ({
  app,
  page,
}) => {
  const lines = foothold(`solve ${GRID} --json --save-events -`).trim().split("\n");
  const steps = lines.slice(1).map((line) => JSON.parse(line));
  await app.open(`${GRID}&view=steps`);
  await expect(page.locator(".outline li").first()).toHaveAttribute("aria-current", "step");
  await expect(page.getByTestId("narration")).toContainText(
    `The leader starts at ${result(`solve ${GRID} --method median`).leader.join(", ")}.`,
  );
  await expect(page.locator(".panel")).toContainText("Exact search, the start");
  await app.field("Step").fill(`${steps.findIndex((step) => step.event === "reply")}`);
  await expect(page.getByTestId("narration")).toContainText(
    /It alone rules out \d+ of the leader's 630 positions/,
  );
  await expect(page.getByLabel("Legend")).toContainText("Ruled out");
});

test("Compare: who moves first, with and without an equilibrium", async ({ app, page }) => {
  const link = "#v=1&p=2&r=3&example=incumbent";
  const [first, second] = [result(`solve ${link}`), result(`solve ${link} --swap`)];
  await app.open(`${link}&view=compare&compare=order`);
  const shares = [first.leader_demand, second.follower_demand, second.leader_demand, first.follower_demand];
  await expect(page.getByTestId("order").locator("td")).toHaveText(
    shares.map((share) => percent(share, first)),
  );
  const [early, late] = shares.map((share) => Number.parseFloat(percent(share, first)));
  await expect(page.getByTestId("price")).toContainText(
    `costs either firm ${(late - early).toFixed(1)} points of the market. So there is no pure Nash`,
  );
  const blue = await page
    .locator("canvas")
    .evaluateAll((maps) => maps.map((map) => map.dataset.markers?.match(/true/g)?.length));
  expect(blue, "each firm keeps its colour").toEqual([2, 2]);
  await app.button("Let Orange lead").click();
  await app.showsDemand(second.follower_demand);
  await expect(app.field("Leader's stores")).toHaveValue("3");

  await app.open("#v=1&p=1&r=1&view=compare&compare=order&example=street");
  await expect(page.getByTestId("price")).toContainText("are a pure Nash equilibrium");
});

test("embed=1 gives just the map, the shares, and p and r", async ({ app, page }) => {
  await page.setViewportSize({ width: 640, height: 400 });
  await app.open(`${GRID}&embed=1`);
  const entries = await page.evaluate(() => history.length);
  await app.button("More leader's stores").click();
  const expected = result(`solve ${GRID} -p 3`);
  await expect(page.getByTestId("leader-share")).toHaveText(percent(expected.leader_demand, expected));
  await expect(page.locator("header, select, .panel")).toHaveCount(0);
  await expect(page.locator("canvas")).toBeInViewport({ ratio: 1 });
  await expect(page).toHaveURL(/p=3.*embed=1/);
  await expect(page.getByRole("link", { name: "Open in Foothold" })).toHaveAttribute(
    "href",
    /^(?!.*embed).*p=3/,
  );
  expect(await page.evaluate(() => history.length)).toBe(entries);
});

test("Compare: every method, both sweeps, and their CSV", async ({ app, page }) => {
  await app.open(`${GRID}&view=compare`);
  await expect(page.getByTestId("batch")).toHaveText("7 of 7 runs");
  for (const method of ["exact", "iterative", "ks", "rks", "local", "alternating", "median"]) {
    const expected = result(`solve ${GRID} --method ${method}`);
    await expect(page.locator(`[data-method=${method}]`)).toHaveAttribute(
      "data-follower-demand",
      `${expected.follower_demand}`,
    );
  }

  await app.button("Numbers of stores").click();
  await app.field("Stores at most").fill("3");
  await expect(page.getByTestId("batch")).toHaveText("9 of 9 runs");
  const cell = result(`solve ${GRID} -p 3 -r 1`);
  await app.button(`p = 3, r = 1: ${percent(cell.leader_demand, cell).slice(0, -1)}`).click();
  await app.showsDemand(cell.follower_demand);
  const rows = (await app.download("Export CSV")).toString().trim().split("\n");
  expect(rows).toHaveLength(10);
  expect(rows[7]).toContain(`,3,1,binary:0.5,exact,optimal,${cell.total_demand},${cell.leader_demand},`);

  await app.button("Other assumptions").click();
  await expect(page.getByTestId("batch")).toHaveText("5 of 5 runs");
  const kept = result(`evaluate ${GRID} -r 1 --rule binary:0 --leader ${cell.leader.join(",")}`);
  await expect(page.getByTestId("present-plan").locator("td").first()).toHaveText(
    percent(kept.leader_demand, kept).slice(0, -1),
  );
  await page.locator(".chart circle").nth(1).click();
  await app.showsDemand(result(`solve ${GRID} -p 3 -r 1 --rule binary:0.25`).follower_demand);

  await app.open(`${GRID}&p=3&r=1&view=compare&compare=width`);
  await expect(page.getByTestId("batch")).toHaveText("10 of 10 runs");
});

test("Compare: a long batch stops, and keeps what it has", async ({ app, page }) => {
  await app.open(`${ENDLESS}&time-limit=0.2&view=compare`, /feasible|unproven/);
  await expect(page.locator("[data-method=exact]")).toHaveAttribute("data-follower-demand", /\d/);
  await app.button("Stop runs").click();
  await expect(page.getByTestId("batch")).toHaveAttribute("data-running", "false");
  await expect(page.locator("[data-method=exact]")).toHaveAttribute("data-follower-demand", /\d/);
  await expect.poll(() => page.workers().length).toBe(1);
});

test("every example opens solved, and so does the generator", async ({ app, page }) => {
  await app.open();
  const names = ["towns", "street", "village", "median-trap", "benchmark", "incumbent", "andalusia", "italy"];
  for (const [index, name] of names.entries()) {
    await expect
      .poll(() => [...app.host.served.keys()].some((path) => path.endsWith("coastline.bin")))
      .toBe(index > 6);
    await app.button("Examples").click();
    await page.locator(".gallery button").nth(index).click();
    await app.shows("optimal", name);
    await app.showsDemand(result(`solve ${page.url()}`).follower_demand);
  }
  await expect(page.getByTestId("reading")).toContainText("GeoNames");
  // The Tyrrhenian Sea, in kilometres from the centre of Italy's towns.
  await expect.poll(() => app.colour([0, -350])).toBe("sea");

  await app.button("Examples").click();
  await app.field("Generator's seed").fill("9");
  await app.button("Generate").click();
  await app.showsDemand(result("solve - -p 5 -r 4", foothold("generate --seed 9")).follower_demand);
  expect(page.url().length).toBeLessThan(200);
});
