import { readFileSync } from "node:fs";
import { expect, test } from "./support/app.ts";
import { foothold, positions, result } from "./support/cli.ts";

test("upload, edit, copy the link: a stranger and the command line get the same sites", async ({
  app,
  page,
}) => {
  const table = foothold("generate --seed 5");
  await app.open();
  await app.upload({ "towns.csv": table });
  await app.shows("optimal", "towns.csv");
  await app.button("Edit the map").click();
  await app.drag(positions(table)[1], [3500, 3500]);
  await app.field("Demand").fill("5000");
  await app.button("Done").click();
  await app.shows("optimal", "towns.csv (edited)");
  const sites = await app.sites("leader");
  expect(sites).toContain("1");

  const link = await app.copied("Copy link");
  expect(link).toBe(page.url());
  expect(link.length).toBeLessThan(2500);
  const stranger = await app.stranger(link);
  await stranger.shows("optimal", "towns.csv (edited)");
  expect(await stranger.sites("leader")).toEqual(sites);
  expect(result(`solve ${link}`).leader.toSorted()).toEqual(sites);
});

test("a blank map is drawn on, with undo and redo", async ({ app, page }) => {
  await app.open();
  await app.button("Examples").click();
  await app.button("Draw on a blank map").click();
  await expect(page.getByTestId("verdict")).toContainText("The map is empty");
  for (const x of [10, 50, 90]) await page.mouse.click(...(await app.pixel([x, 40])));
  await app.showsDemand(15);
  await app.field("Role").selectOption("follower");
  await expect(page.getByTestId("reading")).toContainText(
    "2 customers, 2 candidate sites, 1 store already open",
  );
  await app.button("Delete point").click();
  await app.showsDemand(10);
  await page.keyboard.press("Control+z");
  await app.button("Undo").click();
  await app.showsDemand(15);
  await app.button("Redo").click();
  await expect(page.getByTestId("reading")).toContainText("1 store already open");
});

test("reload, Back and Forward", async ({ app, page }) => {
  await app.open();
  await app.upload({ "two.csv": "x,y\n0,0\n1,1" });
  await app.shows("optimal", "two.csv");
  await expect(page.getByTestId("notice")).toContainText("p and r were lowered to 2");
  await app.button("Play").click();
  await page.reload();
  await app.shows("optimal", "two.csv");
  await page.goBack();
  await expect(app.button("Solve")).toHaveAttribute("aria-current", "page");
  await page.goBack();
  await app.shows("optimal", "towns");
  await expect(app.field("Leader's stores")).toHaveValue("3");
  await page.goForward();
  await app.shows("optimal", "two.csv");
});

test("a bad file or link names its cause, and the instance stays", async ({ app, page }) => {
  await app.open("#v=1&example=italy");
  await app.upload({ "bad.csv": "x,y,weight\n1,2,3\n4,5,-6" });
  await expect(page.getByRole("alert")).toContainText(
    "bad.csv, line 3, column weight: weight can't be negative, found -6",
  );
  await app.shows("error", "italy");
  await app.button("Dismiss").click();
  await app.shows("optimal", "italy");
  const whole = foothold("link -", foothold("generate")).trim().split("#")[1];
  for (const [fragment, cause] of [
    [whole.slice(0, -9), "cut off"],
    ["v=5", "newer Foothold"],
    ["v=1&stored=0", "only in the browser that made it"],
  ]) {
    await page.evaluate((fragment) => location.assign(`#${fragment}`), fragment);
    await expect(page.getByRole("alert")).toContainText(cause);
    await app.shows("optimal", "italy");
  }
  await page.reload();
  await expect(page.getByRole("alert")).toContainText("only in the browser that made it");
  await expect(page).toHaveURL(/stored=0$/);
});

test("columns are chosen in the preview", async ({ app, page }) => {
  const table = "Ort;Ost;Nord;Köpfe\nAu;0;0;5\nBach;4,5;0;3\nCelle;9;2;40\nDorf;1;7;2";
  await app.open("#v=1&p=1&r=1");
  await app.upload({ "orte.csv": Buffer.from(table, "latin1") });
  await expect(page.getByRole("dialog")).toContainText("Celle");
  for (const [heading, field] of [
    ["Ost", "x"],
    ["Nord", "y"],
    ["Köpfe", "weight"],
    ["Ort", "name"],
  ]) {
    await app.field(heading).selectOption(field);
    await expect(page.getByTestId("reading")).not.toContainText("Reading");
    await expect(app.field(heading)).toHaveValue(field);
  }
  await expect(page.getByRole("dialog")).toContainText(/decimal commas.*weights from Köpfe/);
  await app.showsDemand(25);
  expect(await app.sites("leader")).toEqual(["Celle"]);
});

test("two files, pasted cells, and distances with no coordinates", async ({ app, page }) => {
  await app.open("#v=1&p=1&r=1");
  await app.upload({
    "sites.csv": "name,x,y\nA long name for a site,0,0\nB,9,9",
    "people.csv": "x,y,pop\n1,1,7\n8,8,3",
  });
  await app.shows("optimal", "people.csv");
  await app.showsDemand(5);
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "\tA\tB\tC\nA\t0\t3\t4\nB\t3\t0\t5\nC\t4\t5\t0\n");
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  });
  await app.shows("optimal", "pasted cells");
  await expect(page.getByLabel("Legend")).toContainText("Approximate positions");
  expect(await app.sites("leader")).toEqual(["A"]);
});

test("data too large for a link is offered as a file, and survives a reload", async ({ app, page }) => {
  const table = foothold("generate -n 10000 -m 20");
  const expected = result("solve - -p 3 -r 3", table);
  await app.open();
  await app.upload({ "large.csv": table });
  await app.shows("optimal", "large.csv");
  await app.button("Copy link").click();
  await expect(page.getByRole("alert")).toContainText("too large for a link");
  expect(result("solve -", await app.download("Save the experiment")).leader).toEqual(expected.leader);
  await page.reload();
  await app.shows("optimal", "large.csv");
  await app.showsDemand(expected.follower_demand);
});

test("what the first release stored still opens", async ({ app, page }) => {
  const released = "crates/foothold/tests/released";
  await app.open();
  await page.evaluate(
    async (bytes) => {
      localStorage.setItem("foothold-theme", "dark");
      localStorage.setItem("foothold-type", "large");
      const request = indexedDB.open("foothold", 1);
      request.onupgradeneeded = () =>
        request.result.createObjectStore("instances").put(new Uint8Array(bytes), "00ff");
      await new Promise((resolve) => request.addEventListener("success", resolve));
    },
    [...readFileSync(`${released}/v1-points.bin`)],
  );
  await page.goto("about:blank");
  await app.open("#v=1&p=2&r=1&stored=00ff", "optimal");
  await app.showsDemand(
    result(`solve ${released}/v1-points.json -p 2 -r 1 --rule binary:0.5`).follower_demand,
  );
  await expect(page.locator("html[data-theme=dark][data-type=large]")).toBeVisible();
  await app.button("Examples").click();
  await expect(page.getByTestId("stored")).toContainText("points.csv");
});

test("every result is saved, and users' text stays text", async ({ app, page }) => {
  const name = "=1+1<img src=x onerror=alert(1)>";
  const table = `name,lon,lat,weight\n${name},-3.7,40.4,90\nB,2.2,41.4,50\nC,-6,37.4,20`;
  await app.open("#v=1&p=1&r=2&rule=inverse");
  await app.upload({ "spain.csv": table });
  await app.shows("optimal", "spain.csv");
  await expect(page.getByTestId("leader-sites")).toContainText(name);
  await expect(page.locator("img")).toHaveCount(0);

  await app.menu("Save");
  const text = async (name: string) => (await app.download(name)).toString();
  for (const [button, flag] of [
    ["Chosen sites as CSV", "sites"],
    ["Customers as CSV", "customers"],
  ]) {
    const csv = await text(button);
    expect(csv[0], "Excel needs the mark to read accents").toBe("\ufeff");
    expect(foothold(`solve - -p 1 -r 2 --rule inverse --save-${flag} -`, table)).toContain(csv.slice(1));
  }
  const saved = JSON.parse(await text("Result as JSON"));
  expect(JSON.parse(await text("Chosen sites as GeoJSON")).features[0].geometry.coordinates).toEqual([
    -3.7, 40.4,
  ]);
  expect(JSON.parse(await text("Customers as GeoJSON")).features).toHaveLength(3);
  expect(
    JSON.parse((await text("Steps of the run as JSON lines")).trim().split("\n").at(-1) ?? "").upper_bound,
  ).toBe(saved.upper_bound);
  const tags = await page.evaluate(
    (svg) =>
      [...new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("*")].map(
        (tag) => tag.localName,
      ),
    await text("Map as SVG"),
  );
  expect([...new Set(tags)].sort()).toEqual(["circle", "path", "polygon", "rect", "svg", "text", "title"]);
  const picture = await app.download("Map as PNG");
  expect([picture.toString("latin1", 1, 4), picture.readUInt32BE(16) > 1500]).toEqual(["PNG", true]);

  const experiment = await text("Experiment as JSON");
  await app.open("#v=1&example=street");
  await app.upload({ "saved.json": experiment });
  await app.shows("optimal", "spain.csv");
  await app.showsDemand(saved.follower_demand);
});
