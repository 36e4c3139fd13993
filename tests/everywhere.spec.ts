import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { expect, test } from "./support/app.ts";
import { foothold, percent, positions, result } from "./support/cli.ts";

const BASE = "#v=1&p=5&r=5&method=ks&generate=uniform,30,0,200,1";
const VIEWS = [
  "",
  "&view=play&sites=1,2,3,4,5",
  "&embed=1",
  "&view=steps",
  "&view=compare",
  "&view=compare&compare=stores",
  "&view=compare&compare=width",
  "&view=compare&compare=order",
];

async function settled(page: Page) {
  await expect(page.locator("[data-running=true], [aria-busy=true]")).toHaveCount(0);
}

async function seriousFindings(page: Page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  return serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html.slice(0, 120))}`);
}

for (const colorScheme of ["light", "dark"] as const) {
  test(`no serious axe finding in the ${colorScheme} theme`, async ({ app, page }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    for (const view of VIEWS) {
      await page.goto("about:blank");
      await app.open(BASE + view);
      await settled(page);
      expect(await seriousFindings(page), view).toEqual([]);
    }
    await expect(page.locator("html")).toHaveAttribute("data-theme", colorScheme);
    await app.button("Solve").click();
    await app.upload({ "t.csv": "x,y\n1,2\n3,4" });
    for (const name of [
      "Examples",
      "How it works",
      "Check columns",
      "Edit the map",
      "Add a point in the middle",
    ]) {
      await app.button(name).click();
      expect(await seriousFindings(page), name).toEqual([]);
      await page.keyboard.press("Escape");
    }
  });
}

for (const size of ["Normal type", "Large type"]) {
  test(`every view fits a projector in ${size.toLowerCase()}`, async ({ app, page }) => {
    await app.open();
    await app.menu("Display");
    await app.button(size).click();
    for (const view of VIEWS) {
      await page.goto("about:blank");
      await app.open(BASE + view);
      await settled(page);
      if (!view) await expect(page.getByTestId("baseline")).toBeVisible();
      const overflows = await page
        .locator("html, .panel, .scroll")
        .evaluateAll((boxes) =>
          boxes.flatMap((box) => [box.scrollHeight - box.clientHeight, box.scrollWidth - box.clientWidth]),
        );
      expect(Math.max(...overflows), `${view} ${overflows}`).toBe(0);
    }
    await expect(page.locator("html")).toHaveCSS("font-size", size === "Large type" ? "20px" : "16px");
  });

  test(`no window is too narrow for the header in ${size.toLowerCase()}`, async ({ app, page }) => {
    await app.open();
    await app.menu("Display");
    await app.button(size).click();
    await page.keyboard.press("Escape");
    for (let width = 321; width < 1700; width += 40) {
      await page.setViewportSize({ width, height: 720 });
      await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    }
  });
}

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("nothing is wider than the screen, and taps place stores", async ({ app, page }) => {
    for (const view of VIEWS) {
      await page.goto("about:blank");
      await app.open(BASE + view);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), view).toBe(390);
    }
    const link = "#v=1&p=1&r=1&generate=grid,16,0,9,1";
    await page.goto("about:blank");
    await app.open(`${link}&view=play`);
    await page.touchscreen.tap(...(await app.pixel(positions(foothold("generate grid -n 16"))[6])));
    const mine = result(`evaluate ${link} --leader 6`);
    await expect(page.getByTestId("score")).toContainText(`You keep ${percent(mine.leader_demand, mine)}`);
    await expect(page.getByTestId("tooltip"), "nothing covers the reply").toBeHidden();
  });

  test("the whole map is in view with p, r and the rule", async ({ app, page }) => {
    // What Safari's own bars leave of the screen.
    await page.setViewportSize({ width: 390, height: 660 });
    await app.open("#v=1&p=3&r=3&example=italy");
    await app.button("More leader's stores").tap();
    await expect.poll(async () => (await app.markers()).length).toBe(7);
    for (const part of [
      page.locator("canvas"),
      app.field("Follower's stores"),
      app.field("Customers choose"),
    ])
      await expect(part).toBeInViewport({ ratio: 1 });
  });
});

test("the keyboard alone plays a position", async ({ app, page }) => {
  await app.open("#v=1&p=1&r=1&example=street");
  const tabTo = async (selector: string) => {
    for (let presses = 0; presses < 40 && !(await page.locator(`${selector}:focus`).count()); presses++)
      await page.keyboard.press("Tab");
  };
  await tabTo('button:text-is("Play")');
  await page.keyboard.press("Enter");
  await tabTo(".map-frame");
  for (const key of ["ArrowRight", "ArrowRight", "Enter"]) await page.keyboard.press(key);
  await expect(page.getByTestId("play-leader")).toHaveText("Leader: Site 13");
  await expect(page.getByTestId("score")).toContainText("You keep 42.9%. The best possible is 50.0%");
});

test.describe("before the offline cache fills", () => {
  test.use({ serviceWorkers: "block" });

  test("the first load is at most 900 kB gzipped and the reader 1.6 MB, and it says that it is loading", async ({
    app,
    page,
  }) => {
    await app.open();
    const firstLoad = app.host.gzippedBytes();
    expect(firstLoad).toBeLessThanOrEqual(900_000);
    expect(app.host.served.get("index.html")?.toString()).toContain("Loading Foothold");
    await expect(page.getByText("Loading Foothold")).toHaveCount(0);
    await app.upload({ "t.csv": "x,y\n1,2\n3,4" });
    await app.shows("optimal", "t.csv");
    expect(app.host.gzippedBytes() - firstLoad).toBeLessThanOrEqual(1_600_000);
  });
});

test("the page works offline or with its host down after one visit, and picks up a new release", async ({
  app,
  page,
}) => {
  const cached = () =>
    page.evaluate(async () => (navigator.serviceWorker.controller ? (await caches.keys()).join() : ""));
  const release = page.locator("meta[name=release]");
  await app.open();
  await expect.poll(cached).toContain("release-");
  app.host.release = "release-next";
  await page.reload();
  await app.shows("optimal");
  await expect(release).toHaveAttribute("content", "./release-next");
  await page.evaluate(async () => (await navigator.serviceWorker.ready).update().then(() => {}));
  await expect.poll(cached).toContain("release-next");
  const isSettled = async () =>
    navigator.serviceWorker.ready.then((worker) => !worker.installing && !worker.waiting);
  await expect.poll(() => page.evaluate(isSettled)).toBe(true);

  app.host.routes.set("index.html", (_, response) => response.writeHead(503).end("Down for repairs"));
  await page.reload();
  await app.shows("optimal");

  app.host.stop();
  await page.reload();
  await app.shows("optimal");
  await expect(release).toHaveAttribute("content", "./release-next");
  await app.upload({ "offline.csv": "x,y\n0,0\n1,1\n5,5\n9,1" });
  await app.shows("optimal", "offline.csv");
});
