import { expect, test } from "./support/app.ts";
import { matureMarket, result } from "./support/cli.ts";

test("a market full of stores lists the new ones and the most hurt, and zooms to one", async ({
  app,
  page,
}) => {
  const market = matureMarket();
  const native = result("solve - -p 4 -r 4", market);
  await app.open("#v=1&p=4&r=4");
  await app.drop("market.csv", market);
  await app.shows("optimal", "market.csv");
  expect(await app.sites("leader")).toEqual([...native.leader].sort());

  const table = page.getByTestId("follower-sites");
  await expect(table).toContainText("Of 60 old stores, these lose most");
  const loss = (store: (typeof native.stores)[0]) => (store.demand_today ?? 0) - store.demand;
  const worst = native.stores
    .filter((store) => store.firm === "follower")
    .sort((a, b) => loss(b) - loss(a))[0];
  await expect(table.locator(".existing")).toHaveCount(5);
  await expect(table.locator(".existing").first()).toHaveAttribute("data-id", worst.id);

  const camera = async () =>
    ((await page.locator("canvas").getAttribute("data-camera")) ?? "").split(" ").map(Number);
  const [, , fitted] = await camera();
  await table.locator(".existing button").first().click();
  await expect.poll(async () => (await camera())[2]).toBeGreaterThan(fitted);
  const [x, y] = await camera();
  expect(market).toContain(`\n${Math.round(x)},${Math.round(y)},`);
});

test("a rule under which too many pairs matter is refused, with a remedy that works", async ({ app }) => {
  const towns = Array.from({ length: 4000 }, (_, town) => [
    `${10 * town},0,customer`,
    `${10 * town},1,site`,
    `${10 * town},3,follower`,
  ]);
  await app.open("#v=2&p=1&r=1&rule=huff:2");
  await app.drop("road.csv", `x,y,role\n${towns.flat().join("\n")}`);
  await app.shows("error", "road.csv");
  await app.result.getByRole("button", { name: /out of reach/ }).click();
  await app.shows(/running|optimal/);
  await expect(app.result).toHaveAttribute("data-follower-demand", /\d/);
});
