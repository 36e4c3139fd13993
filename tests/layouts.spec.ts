import { readFileSync } from "node:fs";
import { expect, test } from "./support/app.ts";

const DATA = process.env.FOOTHOLD_REFERENCE_DATA;

const CASES: [string[], RegExp | null, number][] = [
  [["layouts/index-coords.csv"], /^Use long_wgs/, 33961],
  [["layouts/transposed.towns.csv", "layouts/transposed.csv"], /rows as sites/, 27994.5],
  [
    ["layouts/minus-one.towns.csv", "layouts/minus-one.sites.csv", "layouts/minus-one.csv"],
    /no route/,
    38426,
  ],
  [["layouts/valhalla.towns.csv", "layouts/valhalla.sites.csv", "layouts/valhalla.json"], null, 28009.5],
  [["formats/geopackage.gpkg"], null, 37657],
];

for (const [paths, remedy, value] of CASES) {
  test(`${paths.at(-1)} opens on the page`, async ({ app, page }) => {
    test.skip(!DATA, "needs FOOTHOLD_REFERENCE_DATA");
    await app.open("#v=1&p=2&r=2");
    await app.upload(
      Object.fromEntries(paths.map((path) => [path.split("/")[1], readFileSync(`${DATA}/${path}`)])),
    );
    if (remedy) await page.getByRole("button", { name: remedy }).click();
    await app.showsDemand(value);
  });
}

test("a refused drop hides the earlier result, and a reading lists its columns", async ({ app, page }) => {
  await app.open("#v=1&p=1&r=1");
  await app.drop("bad.csv", "x,y\n1,2\n3,oops");
  await app.shows("error");
  await expect(app.result).not.toContainText("Proven optimal");
  await expect(page.getByTestId("verdict")).toBeHidden();

  await app.drop("towns.csv", "x,y,Einwohner,income\n1,2,30,400\n3,4,50,600");
  await app.shows("optimal", "towns.csv");
  await app.button("Check columns").click();
  await expect(page.getByTestId("file-account")).toHaveText(
    /Used: x, y, weight from EinwohnerNot used: income$/,
  );
});
