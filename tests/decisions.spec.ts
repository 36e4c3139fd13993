import { expect, test } from "./support/app.ts";
import { foothold, percent, positions, result } from "./support/cli.ts";

const TOWNS = "#v=1&p=2&r=2&generate=uniform,30,0,200,3";

test("a click offers to insist on a site or to bar it, and the result says what that costs", async ({
  app,
  page,
}) => {
  const [free, at] = [result(`solve ${TOWNS}`), positions(foothold("generate -n 30 --seed 3"))];
  const site = ["1", "2", "3", "4", "5"].find((id) => ![...free.leader, ...free.follower].includes(id)) ?? "";
  const insisted = result(`solve ${TOWNS} --require ${site}`);
  await app.open(TOWNS);
  await page.mouse.click(...(await app.pixel(at[site])));
  await app.button("Must open here").click();
  await app.showsDemand(insisted.follower_demand);
  await expect(page.getByTestId("cost")).toContainText(`would keep ${percent(free.leader_demand, free)}`);
  await (await app.stranger(await app.copied("Copy link"))).showsDemand(insisted.follower_demand);

  await app.button(`Undo: Must open at ${site}`).click();
  await app.showsDemand(free.follower_demand);
  await page.mouse.click(...(await app.pixel(at[free.leader[0]])));
  await app.button("Not here").click();
  await app.showsDemand(result(`solve ${TOWNS} --forbid ${free.leader[0]}`).follower_demand);
});

test("a runner-up is drawn with its reply, and the plots are ranked as on the command line", async ({
  app,
  page,
}) => {
  const listed = result(`solve ${TOWNS} --plans 5`);
  await app.open(TOWNS);
  await app.button("Runners-up").click();
  await page.getByRole("list", { name: "Plans" }).getByRole("button").nth(3).click();
  await expect.poll(() => app.sites("follower")).toEqual([...listed.plans[3].follower].sort());
  await expect.poll(() => app.sites("leader")).toEqual([...listed.plans[3].leader].sort());

  await app.button("What each plot is worth").click();
  await expect(page.getByTestId("ranking")).toContainText("30 of 30 plots are ranked");
  await expect(page.getByTestId("worth-key")).toBeVisible();
  const saved = (await app.download("Save as CSV")).toString().replace("\ufeff", "");
  expect(foothold(`rank ${TOWNS} --save-sites -`)).toContain(saved);
});

test("customers may stay at home, and three shares are shown", async ({ app, page }) => {
  const covering = result(`solve ${TOWNS} -r 0 --outside 1500`);
  await app.open(TOWNS);
  await app.menu("Advanced");
  await app.field("Stay at home beyond distance").fill("1500");
  await app.field("Follower's stores").fill("0");
  await app.showsDemand(covering.follower_demand);
  await expect(page.getByTestId("follower-share")).toHaveText("0.0%");
  await expect(page.getByTestId("at-home")).toContainText(percent(covering.follower_demand, covering));
});

test("what stays at home is not said to be the follower's", async ({ app, page }) => {
  const hurt = result("solve #example=incumbent -p 0 -r 1 --outside 500");
  await app.open("#v=3&p=0&r=1&outside=500&example=incumbent");
  await expect(page.getByTestId("verdict")).toContainText(`leader to ${percent(hurt.leader_demand, hurt)}`);
});

test("sizes under the binary rule come with an offer of Huff", async ({ app, page }) => {
  await app.open("#example=chains");
  await app.showsDemand(result("solve #example=chains").follower_demand);
  await expect(page.getByText("Every store pulls")).toBeHidden();
  await app.button("Let larger stores pull more").click();
  await expect(app.field("Customers choose")).toHaveValue("huff");
});

test("on a phone the shares are in sight beside p and r", async ({ app, page }) => {
  await page.setViewportSize({ width: 375, height: 667 });
  await app.open(TOWNS);
  const native = result(`solve ${TOWNS}`);
  await expect(page.getByTestId("brief-shares")).toContainText(percent(native.leader_demand, native));
  for (const part of [page.getByTestId("brief-shares"), app.field("Leader's stores")])
    await expect(part).toBeInViewport();
});
