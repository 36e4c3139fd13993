import { type App, test as base, expect } from "./support/app.ts";
import { Tiles } from "./support/tiles.ts";

const test = base.extend<{ tiles: Tiles }>({
  tiles: async ({ app }, use) => {
    const tiles = new Tiles();
    await tiles.start(app.host);
    await use(tiles);
    tiles.stop();
  },
});

const picture = (app: App) =>
  app.page.locator("canvas").evaluate((map: HTMLCanvasElement) => map.toDataURL());

test("every store stays visible and can be pointed at, at every zoom", async ({ app, page }) => {
  await app.open("#v=1&p=3&r=3&example=italy");
  for (let zoom = 0; zoom < 4; zoom++) {
    const markers = await app.markers();
    expect(markers).toHaveLength(6);
    for (const {
      firm,
      at: [x, y],
    } of markers) {
      const inside =
        firm === "leader"
          ? [
              [-6, -6],
              [6, -6],
              [-6, 6],
              [6, 6],
            ]
          : [
              [0, -5],
              [-6, 6],
              [6, 6],
            ];
      for (const [dx, dy] of inside) expect(await app.colourAt([x + dx, y + dy])).toBe(firm);
    }
    for (const { firm, at } of markers) {
      await page.mouse.move(...at);
      await expect(page.getByTestId("tooltip")).toContainText(new RegExp(`${firm}'s store: wins`, "i"));
      await expect(page.getByTestId(`${firm}-sites`).locator(".lit")).toHaveCount(1);
    }
    await app.button("Zoom out").dblclick();
  }
});

test("a row of the table lights its store's customers, and long names are whole", async ({ app, page }) => {
  const name = "Youngstown-Warren-Boardman_Metropolitan_Retail_Park";
  await app.open("#v=1&p=1&r=1");
  await app.upload({
    "lit.csv": `name,x,y,weight,role\nW,0,0,9,customer\nE,10,0,9,customer\n${name},0,3,,leader\nF,10,3,,follower\nS,5,9,,site`,
  });
  await app.shows("optimal", "lit.csv");
  const row = page.getByRole("rowheader", { name });
  expect(await row.evaluate((cell) => cell.scrollWidth - cell.clientWidth)).toBe(0);
  const colours = async () => [await app.colour([0, 0]), await app.colour([10, 0])];
  await row.hover();
  await expect.poll(colours).toEqual(["leader", "faded"]);
  await page.getByRole("rowheader", { name: "F", exact: true }).hover();
  await expect.poll(colours).toEqual(["faded", "follower"]);
  await page.locator("h1").hover();
  await expect.poll(colours).toEqual(["leader-soft", "follower-soft"]);
});

test.describe("without the offline cache", () => {
  test.use({ serviceWorkers: "block" });

  test("an inland map has its countries' borders", async ({ app, page }) => {
    const basel = async () => {
      await page.goto("about:blank");
      await app.open("#v=1&p=1&r=1");
      await app.upload({ "basel.csv": "lon,lat\n7.2,47.3\n8,47.9\n7.3,47.9" });
      await app.shows("optimal", "basel.csv");
      await page.waitForLoadState("networkidle");
    };
    const borderPixels = () =>
      page.locator("canvas").evaluate((map: HTMLCanvasElement) => {
        const { data } =
          map.getContext("2d")?.getImageData(0, 0, map.width, map.height) ?? new ImageData(1, 1);
        return data.filter(
          (red, at) => at % 4 === 0 && Math.abs(red - 0x8b) < 30 && Math.abs(data[at + 2] - red - 9) < 12,
        ).length;
      });
    app.host.missing = /borders/;
    await basel();
    const without = await borderPixels();
    app.host.missing = /^$/;
    await basel();
    await expect.poll(borderPixels).toBeGreaterThan(without + 300);
  });
});

for (const [scale, places] of Object.entries({
  "a city": [
    [-122.5, 37.71],
    [-122.39, 37.8],
    [-122.42, 37.73],
  ],
  "a continent": [
    [-122.3, 47.6],
    [-80.2, 25.8],
    [-71.1, 42.4],
    [-117.2, 32.7],
  ],
  "the date line": [
    [178.4, -18.1],
    [-175.2, -21.1],
    [-171.8, -13.8],
  ],
})) {
  test(`tiles lie under the right points, across ${scale}`, async ({ app, page, tiles }) => {
    tiles.places = places;
    await app.open(`#v=1&p=${places.length}&r=1`);
    await app.upload({ "places.csv": `lon,lat\n${places.join("\n")}` });
    await app.shows("optimal", "places.csv");
    await expect(page.getByTestId("streets")).toContainText("The tile server will see which area you view");
    const sites = (await app.markers()).filter(({ firm }) => firm === "leader").map(({ at }) => at);
    expect(tiles.asked).toEqual([]);

    // Markers and customers cover the discs, so the tiles are measured on a copy of what is drawn of them.
    await page.evaluate(() => {
      const copy = new OffscreenCanvas(2000, 2000).getContext("2d") as OffscreenCanvasRenderingContext2D;
      const draw = CanvasRenderingContext2D.prototype.drawImage;
      CanvasRenderingContext2D.prototype.drawImage = function (
        this: CanvasRenderingContext2D,
        ...parts: unknown[]
      ) {
        copy.setTransform(this.getTransform());
        Reflect.apply(copy.drawImage, copy, parts);
        Reflect.apply(draw, this, parts);
      };
      Object.assign(window, { copy });
    });
    app.mocks.push(tiles.url);
    await app.field("Street map").check();
    const box = (await page.locator("canvas").boundingBox()) ?? { x: 0, y: 0 };
    const offCentre = ([x, y]: number[]) => {
      const { data } = (window as unknown as { copy: CanvasRenderingContext2D }).copy.getImageData(
        x - 30,
        y - 30,
        60,
        60,
      );
      const green = [...Array(3600).keys()].filter(
        (pixel) => data[4 * pixel] < 128 && data[4 * pixel + 1] > 200,
      );
      const mean = (part: (pixel: number) => number) =>
        green.reduce((sum, pixel) => sum + part(pixel), 0) / green.length - 29.5;
      return Math.hypot(
        mean((pixel) => pixel % 60),
        mean((pixel) => Math.floor(pixel / 60)),
      );
    };
    for (const [x, y] of sites)
      await expect
        .poll(() => page.evaluate(offCentre, [x - box.x, y - box.y].map(Math.round)))
        .toBeLessThan(2);
    await expect(page.getByTestId("streets")).toContainText("© The mock's makers");
    expect(tiles.asked.length).toBeLessThan(50);
    expect(new Set(tiles.asked.map(({ path }) => path)).size).toBe(tiles.asked.length);
    expect(tiles.asked[0].referer).toBe(new URL("/", app.host.url).href);
    await app.menu("Save");
    expect((await app.download("Map as PNG")).toString("latin1", 1, 4)).toBe("PNG");
  });
}

test("no link turns the street map on, and when tiles fail the map is as it was", async ({
  app,
  page,
  tiles,
}) => {
  await app.open("#v=1&streets=1&street-map=1&tiles=1&example=italy");
  await expect(app.field("Street map")).not.toBeChecked();
  await expect.poll(() => app.colour([0, -350])).toBe("sea");
  const [before, link] = [await picture(app), page.url()];
  app.mocks.push(tiles.url);
  tiles.isDown = true;
  await app.field("Street map").check();
  await expect(page.getByTestId("streets")).toContainText("can't be reached");
  expect([(await picture(app)) === before, page.url()]).toEqual([true, link]);

  await app.field("Street map").uncheck();
  tiles.isDown = false;
  await app.field("Street map").check();
  await expect.poll(() => app.colour([0, -350])).not.toBe("sea");
  await app.field("Street map").uncheck();
  app.mocks.length = 0;
  await expect.poll(async () => (await picture(app)) === before).toBe(true);
  await app.button("Zoom in").click();
  await page.reload();
  await app.shows("optimal");
  await expect(app.field("Street map")).not.toBeChecked();
});

test("tiles that are no longer in view are cancelled", async ({ app, tiles }) => {
  await app.open("#v=1&example=italy");
  app.mocks.push(tiles.url);
  tiles.isStalled = true;
  await app.field("Street map").check();
  await expect.poll(() => tiles.waiting).toBeGreaterThan(0);
  tiles.isStalled = false;
  for (const _ of [1, 2, 3]) await app.button("Zoom in").click();
  await expect.poll(() => tiles.waiting).toBe(0);
});
