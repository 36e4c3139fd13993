import { readFileSync, writeFileSync } from "node:fs";
import { ENDLESS, expect, test } from "../support/app.ts";
import { foothold, positions } from "../support/cli.ts";
import { latency, longestTask } from "../support/timing.ts";

test.use({ serviceWorkers: "block" });

test("how the page responds", async ({ app, page }) => {
  const rows: [string, string][] = [];
  const report = (work: string, times: number[]) => {
    times.sort((a, b) => a - b);
    rows.push([
      work,
      `median ${times[times.length >> 1].toFixed(0)} ms, longest ${times.at(-1)?.toFixed(0)} ms, of ${times.length}`,
    ]);
  };
  await app.open("#v=1&p=5&r=5");
  const firstLoad = app.host.gzippedBytes();

  const times = [];
  for (let seed = 1; seed <= 10; seed++) {
    const solved = latency(page, "drop", `[data-instance="${seed}.csv"][data-status=optimal]`);
    await app.drop(`${seed}.csv`, foothold(`generate --seed ${seed}`));
    times.push(await solved);
  }
  const kilobytes = (bytes: number) => `${(bytes / 1000).toFixed(0)} kB`;
  rows.push([
    "first load, gzipped",
    `${kilobytes(firstLoad)}; the file reader, loaded later, ${kilobytes(app.host.gzippedBytes() - firstLoad)}`,
  ]);
  report("from dropping 100 points to their proof, p = r = 5", times.splice(0));

  for (const file of JSON.parse(readFileSync(process.env.FOOTHOLD_BENCH ?? "", "utf8"))) {
    for (let round = 0; round < 5; round++) {
      await page.goto("about:blank");
      await app.open();
      const solved = latency(page, "drop", '[data-instance="cities.csv"][data-status=optimal]');
      await app.drop("cities.csv", readFileSync(file, "utf8"));
      times.push(await solved);
    }
    report("from dropping 1,000 cities on a fresh page to their proof, p = r = 3", times.splice(0));
  }

  await app.open("#v=1&p=5&r=5&example=benchmark&view=play");
  const at = positions(foothold("generate"));
  for (let site = 1; site <= 30; site++) {
    const answered = latency(page, "pointerup", "[data-testid=play][aria-busy=false]");
    await page.mouse.click(...(await app.pixel(at[site])));
    times.push(await answered);
  }
  report("Play: from a click to the best reply, 100 points, p = r = 5", times.splice(0));

  const whileSolving = async () => {
    await app.open(ENDLESS, "running");
    await page.waitForTimeout(5000);
  };
  rows.push(["main thread while solving 100 points", await longestTask(page, whileSolving)]);
  for (let round = 0; round < 5; round++) {
    const stopped = latency(page, "click", "[data-status=feasible]");
    await app.button("Stop").click();
    times.push(await stopped);
    await app.button("Solve again").click();
    await page.waitForTimeout(700);
  }
  report("from Stop to the kept result", times.splice(0));

  const large = async () => {
    await page.evaluate(() => location.assign("#v=1&p=5&r=5&time-limit=10&generate=uniform,10000,200,200,1"));
    await app.shows(/optimal|feasible/, "uniform-10000-seed-1");
    await expect(page.getByTestId("baseline")).toBeVisible();
  };
  rows.push([
    "main thread while opening and solving 10,000 customers × 200 sites",
    await longestTask(page, large),
  ]);
  await page.mouse.move(300, 300);
  await page.mouse.down();
  const frames = page.evaluate(async () => {
    const stamps: number[] = [];
    while (stamps.length <= 120) stamps.push(await new Promise(requestAnimationFrame));
    return stamps.slice(1).map((stamp, frame) => stamp - stamps[frame]);
  });
  for (let step = 1; step <= 140; step++) await page.mouse.move(300 + 2 * step, 300 + step);
  await page.mouse.up();
  report("from frame to frame while panning that map", await frames);
  writeFileSync(process.env.FOOTHOLD_BENCH ?? "", JSON.stringify(rows));
});
