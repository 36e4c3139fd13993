import { readFileSync, writeFileSync } from "node:fs";
import { test } from "../support/app.ts";

/** Resolves once the result that is running, or the next that runs, has ended. */
function watchResult() {
  const result = document.querySelector("[data-testid=result]") as HTMLElement;
  const ended = new Promise<number[]>((resolve) => {
    const observer = new MutationObserver(() => {
      if (result.dataset.status === "running") return;
      observer.disconnect();
      resolve([Number(result.dataset.followerDemand), Number(result.dataset.seconds)]);
    });
    observer.observe(result, { attributes: true });
  });
  return { ended };
}

// Takes a list of links or saved experiments, and answers with each one's value, seconds and sites.
// The page stays open, as a user's does.
test("solve each experiment", async ({ app, page }) => {
  const exchange = process.env.FOOTHOLD_BENCH ?? "";
  const results = [];
  await app.open();
  for (const experiment of JSON.parse(readFileSync(exchange, "utf8"))) {
    const watch = await page.evaluateHandle(watchResult);
    if (experiment.includes("#")) {
      await page.evaluate((fragment) => location.assign(`#${fragment}`), experiment.split("#")[1]);
    } else {
      await page.locator("input[type=file]").first().setInputFiles(experiment);
    }
    const [demand, seconds] = await watch.evaluate(({ ended }) => ended);
    results.push({ follower_demand: demand, seconds, leader: await app.sites("leader") });
  }
  writeFileSync(exchange, JSON.stringify(results));
});
