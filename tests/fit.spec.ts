import { expect, test } from "./support/app.ts";
import { foothold, result, samples } from "./support/cli.ts";

const TOWN = "id,x,y,role\nA,0,0,customer\nB,9,1,customer\nS,1,1,site\nT,8,0,site\n";

test("dropped visits are fitted as on the command line, and the sweep covers their doubt", async ({
  app,
  page,
}) => {
  const files = "docs/samples/tracts.csv --stores docs/samples/stores.csv --sites docs/samples/sites.csv";
  const market = `${files} --distances docs/samples/times.csv`;
  const fit = JSON.parse(foothold(`fit ${market} --visits docs/samples/visits.csv --json`));
  await app.open("#v=1&p=2&r=1");
  await app.upload(samples("visits.csv", "tracts.csv", "stores.csv", "sites.csv", "times.csv"));
  await expect(page.getByText("Waiting for the brand")).toBeVisible();
  await expect(page.getByRole("alert").or(page.getByRole("dialog"))).toHaveCount(0);
  await expect(page.getByTestId("stages")).toBeHidden();
  await app.button("Alder (2)").click();
  await expect(page.getByTestId("estimates")).toContainText(
    `${fit.decay.toFixed(2)} ± ${fit.decay_error.toFixed(2)}`,
  );
  await expect(page.getByTestId("most-wrong").getByRole("row").nth(1)).toContainText(fit.stores[0].name);
  await expect(page.getByRole("img", { name: "The share of visits by distance" })).toBeVisible();
  await app.button("Use the fitted rule").click();
  await expect(page.getByTestId("stages")).toContainText("Alder today");
  const flags = `--rule ${fit.rule} --size-power ${fit.size_power.toPrecision(5)} --leader-brand Alder -p 2 -r 1`;
  await app.showsDemand(result(`solve ${market} ${flags}`).follower_demand);

  const link = await app.copied("Copy link");
  const [shared, withoutVisits] = [link, foothold(`link ${market} ${flags}`)].map(
    (text) => text.trim().split("data=")[1],
  );
  expect(shared).toBe(withoutVisits);
  const stranger = await app.stranger(link.replace("&data=", "&view=compare&compare=assumptions&data="));
  const decays = async () =>
    (await stranger.page.locator(".heat th[scope=col]").allTextContents()).map(Number);
  await expect.poll(decays).toHaveLength(5);
  expect((await decays())[0]).toBeCloseTo(fit.decay - 2 * fit.decay_error, 1);
  expect((await decays())[4]).toBeCloseTo(fit.decay + 2 * fit.decay_error, 1);
  await stranger.field("Only decays that fit the visits").uncheck();
  await expect.poll(decays).toHaveLength(7);
});

test("visits that can't tell say so, and an unknown id is refused with its line", async ({ app, page }) => {
  await app.open("#v=1&p=1&r=1");
  await app.upload({ "town.csv": TOWN });
  await app.shows("optimal", "town.csv");
  await app.upload({ "cards.csv": "customer,store\nA,S\nB,T\n" });
  await expect(page.getByRole("dialog")).toContainText("use the binary rule");
  await expect(app.button("Use the fitted rule")).toBeHidden();
  await app.button("Close").click();
  await app.upload({ "cards.csv": "customer,store\nA,S\nB,X\n" });
  await expect(page.getByRole("alert")).toContainText("cards.csv, line 3, column store");
});
