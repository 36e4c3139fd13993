import { expect, test } from "./support/app.ts";
import { percent, result } from "./support/cli.ts";

const CHAINS = "#v=2&p=2&r=2&rule=huff:2&example=chains";

test("the two chains: shares by stage, and each store before and after", async ({ app, page }) => {
  const expected = result(`solve ${CHAINS}`);
  await app.open();
  await app.button("Examples").click();
  await page.getByRole("button", { name: "Two chains" }).click();
  await app.showsDemand(expected.follower_demand);
  const stages = [expected.leader_demand_today, expected.leader_demand_before_reply, expected.leader_demand];
  await expect(page.getByTestId("stages").locator("b")).toHaveText(
    stages.map((demand) => percent(demand, expected)),
  );
  const store = expected.stores.find(({ id }) => id === "Ring Road");
  await expect(page.locator('[data-id="Ring Road"] td')).toHaveText(
    [store?.demand_today, store?.demand].map(
      (demand) => `${demand?.toLocaleString("en", { maximumFractionDigits: 0 })}`,
    ),
  );
  await expect(page.locator(".curve")).toHaveAccessibleName(/falls to a tenth at a distance of about 2.2$/);
  const blueness = async (at: [number, number]) => {
    const code = await app.colour(at, [0, 30]);
    return Number.parseInt(code.slice(5), 16) - Number.parseInt(code.slice(1, 3), 16);
  };
  expect(await blueness([12.6, 9.6]), "the ground by the leader's largest store").toBeGreaterThan(10);
  expect(await blueness([8, 3.6]), "and by the follower's").toBeLessThan(-10);
});

test("the controls reach every new setting", async ({ app, page }) => {
  const shows = (flags: string) => app.showsDemand(result(`solve ${CHAINS} ${flags}`).follower_demand);
  await app.open(CHAINS);
  await app.field("Distance decay").fill("3");
  await app.menu("Advanced");
  await app.field("Added to every distance").fill("0.5");
  await page.getByLabel("can't open where the leader does").check();
  await shows("--rule huff:3,0.5 --exclusive");
  await page.getByLabel("Swap the firms").check();
  await shows("--rule huff:3,0.5 --exclusive --swap");
  await app.button("Swap the firms back").click();
  await app.field("Customers choose").selectOption("mnl");
  await shows("--rule mnl:1 --exclusive");
  await app.field("Customers choose").selectOption("binary");
  await app.field("Follower's stores").fill("0");
  await shows("--rule binary -r 0");
  await app.field("Follower's stores").fill("1");
  await app.field("Leader's stores").fill("0");
  await shows("--rule binary -p 0 -r 1");
  await expect(page.getByTestId("verdict")).toContainText("The follower can win");
});

test("the editor sets a store's attractiveness, and the link keeps it", async ({ app, page }) => {
  await app.open(CHAINS);
  await app.button("Edit the map").click();
  await page.mouse.click(...(await app.pixel([12.6, 9.6])));
  await app.field("Attractiveness").fill("-5");
  await expect(page.getByTestId("verdict")).toContainText(/attractiveness.*-5/);
  await app.field("Attractiveness").fill("9000");
  await app.shows("optimal", "chains (edited)");
  const edited = result(`solve ${page.url()}`);
  await app.showsDemand(edited.follower_demand);
  expect(edited.leader_demand).toBeGreaterThan(result(`solve ${CHAINS}`).leader_demand);
});

for (const [flags, stores] of [
  ["exclusive=1", "p=2&r=2"],
  ["swap=1", "p=1&r=2"],
  ["seed=1", "p=2&r=0"],
  ["seed=1", "p=0&r=2"],
]) {
  test(`Play, Step through and Compare under Huff, with ${stores}&${flags}`, async ({ app, page }) => {
    const link = `#v=2&${stores}&rule=huff:2&${flags}&example=chains`;
    const best = result(`solve ${link}`);
    const numbers = (sites: number[]) => sites.map((site) => site + 1).join();
    for (const [side, sites] of [
      ["leader", best.leader_sites],
      ["follower", best.follower_sites],
    ] as const) {
      await app.open(`${link}&view=play&as=${side}&sites=${numbers(sites)}`);
      await expect(page.getByTestId("score")).toContainText(
        `${percent(best[`${side}_demand`], best)}. That is the best there is.`,
      );
    }
    await app.button("Step through").click();
    await expect(page.getByTestId("narration")).toContainText("The leader starts");
    await app.field("Step").press("End");
    await expect(page.getByTestId("narration")).toContainText(percent(best.follower_demand, best));
    await app.button("Compare").click();
    await expect(page.getByTestId("batch")).toHaveText("7 of 7 runs");
    await expect(page.locator("[data-method][data-follower-demand]")).toHaveCount(7);
  });
}
