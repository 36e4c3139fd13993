import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "../support/app.ts";
import { latency, longestTask } from "../support/timing.ts";

// Takes a folder and command lines. Answers with each one's sites, and its times from the choice of its files.
test("open each market", async ({ app, page }) => {
  const exchange = process.env.FOOTHOLD_BENCH ?? "";
  const [folder, ...experiments]: string[] = JSON.parse(readFileSync(exchange, "utf8"));
  const results = [];
  for (const words of experiments.map((experiment) => experiment.split(" "))) {
    const flag = (name: string) => (words.includes(name) ? words[words.indexOf(name) + 1] : "binary:0.5");
    const files = [words[0], flag("--sites"), flag("--stores")].map((file) => join(folder, file));
    await page.goto("about:blank");
    await app.open("#v=1&p=1&r=1&generate=uniform,300,0,200,1");
    const started = performance.now();
    const longest = await longestTask(page, async () => {
      await page.locator("input[type=file]").first().setInputFiles(files);
      await page.getByRole("button", { name: /^Alder/ }).click();
      await page.getByRole("button", { name: /^Alder/ }).waitFor({ state: "detached" });
      await app.field("Follower's stores").fill(flag("-r"));
      await app.field("Leader's stores").fill(flag("-p"));
      await app.field("Leader's stores").blur();
      await page.waitForFunction((p) => location.hash.includes(`&p=${p}&`), flag("-p"));
      await page.evaluate(
        (rule) => location.assign(location.hash.replace("binary:0.5", rule)),
        flag("--rule"),
      );
      await page.waitForTimeout(50);
      await app.shows("optimal", basename(files[0]));
    });
    const seconds = (performance.now() - started) / 1000;
    const solving = Number(await app.result.getAttribute("data-seconds"));
    const sites = await app.sites("leader");

    await page.evaluate(() =>
      location.assign(
        location.hash.replace(/method=\w+/, "method=local").replace(/&p=\d+&r=\d+/, "&p=60&r=60"),
      ),
    );
    await page.waitForTimeout(1500);
    const stopped = latency(page, "click", "[data-testid=result]:not([data-status=running])");
    const isRunning = await app.button("Stop").isVisible();
    if (isRunning) await app.button("Stop").click();
    else stopped.catch(() => {});
    const stop = isRunning ? `; Stop ${(await stopped).toFixed(0)} ms` : "";
    results.push([
      sites,
      `proven in ${solving.toFixed(2)} s, ${seconds.toFixed(1)} s from the drop; ${longest}${stop}`,
    ]);
  }
  writeFileSync(exchange, JSON.stringify(results));
});
