import { expect, test } from "./support/app.ts";

const TOWNS = "name,lon,lat,population\nAsh,14.1,58.1,5\nElm,14.5,58.3,3\nOak,14.9,58.2,4";

test.beforeEach(({ app }) => app.open("#v=1&p=1&r=1&example=street"));

test("closed and unplaced stores are asked about, and rows can be ticked", async ({ app, page }) => {
  const stores =
    "name,lon,lat,status,kind\nA,14.2,58.2,open,big\nB,14.6,58.1,closed,big\nC,,,open,big\nD,14.7,58.3,open,kiosk";
  await app.upload({ "towns.csv": TOWNS, "stores.csv": stores });
  await app.button("Leave out those that are not open").click();
  await app.button("Leave out the rows with no position").click();
  await expect(page.getByTestId("reading")).toContainText("2 stores already open");
  await page.getByRole("button", { name: "Check files" }).click();
  await expect(page.getByRole("dialog")).toContainText("1 row left out as not open (line 3)");
  await page.getByText("Choose rows").click();
  await page.getByLabel("kiosk (1)").click();
  await expect(page.getByTestId("reading")).toContainText("1 store already open");
});

test("a table in a national grid joins stores in degrees, once it has its code", async ({ app, page }) => {
  const zones = "name,x,y,population\nAsh,450000,6440000,5\nElm,470000,6460000,3";
  await app.upload({ "zones.csv": zones, "stores.csv": "name,lon,lat\nA,14.2,58.2" });
  await app.field("EPSG code of x and y").fill("25833");
  await page.keyboard.press("Tab");
  await expect(page.getByTestId("reading")).toContainText("great-circle km");
});

test("a grid's cells ask for their weight, and show its values", async ({ app }) => {
  await app.upload({ "grid.csv": "GRD_ID,TOT_P\n1kmN2987E4327,30\n1kmN2987E4331,41" });
  await expect(app.button("Use TOT_P as the weight")).toContainText("30; 41");
  await app.button("Use TOT_P as the weight").click();
  await app.showsDemand(35.5);
});

test("an Overpass reply is a table of stores", async ({ app, page }) => {
  const elements = [{ type: "node", id: 1, lat: 58.2, lon: 14.2, tags: { brand: "Fennel" } }];
  await app.upload({ "towns.csv": TOWNS, "export.json": JSON.stringify({ elements }) });
  await expect(page.getByRole("button", { name: "Fennel (1)" })).toBeVisible();
});
