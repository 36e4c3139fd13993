import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "./support/app.ts";
import { foothold } from "./support/cli.ts";

const EXTRACT = "crates/foothold/tests/fixtures/town.osm.pbf";
const HOMES = "name,lon,lat,population\nAsh,0.0031,0.0012,5\nElm,0.0133,0.0071,3\nOak,0.0219,-0.0004,4";

test("an extract gives the command line's times to the bit, and its link needs no extract", async ({
  app,
  page,
}) => {
  const homes = join(mkdtempSync(join(tmpdir(), "foothold-")), "homes.csv");
  writeFileSync(homes, HOMES);
  await app.open("#v=1&p=1&r=1&example=street");
  await page.locator("input[type=file]").first().setInputFiles([homes, EXTRACT]);
  await expect(page.getByTestId("reading")).toContainText(
    "minutes by car. Roads © OpenStreetMap contributors",
  );
  await app.shows("optimal");
  const saved = (source: string) => {
    foothold(`solve ${source} -p 1 -r 1 --save-distances ${homes}.times`);
    return readFileSync(`${homes}.times`, "utf8");
  };
  await expect(page).toHaveURL(/v=4.*data=/);
  expect(saved(new URL(page.url()).hash)).toBe(saved(`${homes} --roads ${process.cwd()}/${EXTRACT}`));

  await page.getByRole("button", { name: "Check files" }).click();
  await page.getByRole("dialog").getByText("On foot").click();
  await expect(page.getByTestId("reading")).toContainText("minutes on foot");
});
