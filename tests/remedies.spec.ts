import { readFileSync } from "node:fs";
import { expect, test } from "./support/app.ts";
import { foothold, result, samples } from "./support/cli.ts";

test("the manual's four files, dropped together, with a brand", async ({ app, page }) => {
  const files =
    "docs/samples/tracts.csv --sites docs/samples/sites.csv --stores docs/samples/stores.csv --distances docs/samples/times.csv";
  await app.open("#v=2&p=2&r=1&rule=huff:2");
  await app.upload(samples("times.csv", "stores.csv", "tracts.csv", "sites.csv"));

  await app.button("Alder (2)").click();
  await app.showsDemand(
    result(`solve ${files} --leader-brand Alder -p 2 -r 1 --rule huff:2`).follower_demand,
  );
  await expect(page.getByTestId("reading")).toContainText(
    "candidates: sites.csv · stores already open: stores.csv · distances: times.csv",
  );
  await (await app.stranger(await app.copied("Copy link"))).showsDemand(
    Number(await app.result.getAttribute("data-follower-demand")),
  );
});

test("files dropped one after another join, and their parts can be changed", async ({ app, page }) => {
  await app.open("#v=1&p=1&r=1");
  await app.upload(samples("tracts.csv"));
  await app.shows("optimal", "tracts.csv");
  await app.upload(samples("stores.csv"));
  await app.showsDemand(
    result("solve docs/samples/tracts.csv --stores docs/samples/stores.csv -p 1 -r 1").follower_demand,
  );
  await page.getByRole("button", { name: "Check files" }).click();
  await app.field("Part of stores.csv").selectOption("sites");
  await app.showsDemand(
    result("solve docs/samples/tracts.csv --sites docs/samples/stores.csv -p 1 -r 1").follower_demand,
  );
});

for (const [remedy, flags, table] of [
  ["Count blanks as 0", "--blank-weight 0", "x,y,population\n0,0,5\n4,0,\n9,2,4\n3,7,8"],
  [
    "Read as degrees",
    "--columns lon=X,lat=Y",
    "X,Y,population\n10.7512,59.9139,7\n5.3221,60.3913,3\n10.3951,63.4305,2\n18.9553,69.6492,1",
  ],
  ["Use POP2000 as the weight", "--columns weight=POP2000", "x,y,POP2000\n0,0,50\n4,0,3\n9,2,4\n3,7,8"],
]) {
  test(`the button "${remedy}" does what its flag does`, async ({ app, page }) => {
    await app.open("#v=1&p=1&r=2&rule=inverse");
    await app.upload({ "own.csv": table });
    await app.button(remedy).click();
    await app.showsDemand(result(`solve - -p 1 -r 2 --rule inverse ${flags}`, table).follower_demand);
    await expect(page.getByRole("alert").or(page.getByTestId("warning"))).toHaveCount(0);
    await expect(page.locator("main")).not.toContainText("--");
  });
}

test("too many candidates are thinned at a click, and the result says so", async ({ app, page }) => {
  const table = `x,y\n${[...Array(5200).keys()].map((k) => `${(k * 37) % 1009},${(k * k) % 997}`).join("\n")}`;
  await app.open("#v=1&p=1&r=1");
  await app.upload({ "state.csv": table });
  await app.button("Keep 500 candidates").click();
  await expect(app.result).toContainText("Optimal among these candidates");
  await app.showsDemand(
    JSON.parse(foothold("solve - -p 1 -r 1 --candidates 500 --json", table)).follower_demand,
  );
  await expect(page.getByTestId("verdict")).toContainText("among these candidates");
});

test("a shapefile is dropped with its sisters", async ({ app }) => {
  const stem = "crates/foothold/tests/fixtures/zones";
  await app.open("#v=1&p=1&r=1");
  await app.upload(
    Object.fromEntries(
      ["dbf", "prj", "shp", "shx", "cpg"].map((ending) => [
        `zones.${ending}`,
        readFileSync(`${stem}.${ending}`),
      ]),
    ),
  );
  await app.shows("optimal", "zones.shp");
  expect(await app.sites("leader")).toEqual(result(`solve ${stem}.shp -p 1 -r 1`).leader);
});
