import { readFileSync, writeFileSync } from "node:fs";
import { test } from "../support/app.ts";

// Takes a list of links, and answers with each one's value, seconds and sites. The page stays open, as a user's does.
test("solve each link", async ({ app, page }) => {
  const exchange = process.env.FOOTHOLD_BENCH ?? "";
  const results = [];
  await app.open();
  for (const link of JSON.parse(readFileSync(exchange, "utf8"))) {
    const measure = (fragment: string) =>
      new Promise<number[]>((resolve) => {
        const result = document.querySelector("[data-testid=result]") as HTMLElement;
        const observer = new MutationObserver(() => {
          if (result.dataset.status === "running") return;
          observer.disconnect();
          resolve([Number(result.dataset.followerDemand), Number(result.dataset.seconds)]);
        });
        observer.observe(result, { attributes: true });
        location.assign(`#${fragment}`);
      });
    const [demand, seconds] = await page.evaluate(measure, link.split("#")[1]);
    results.push([demand, seconds, await app.sites("leader")]);
  }
  writeFileSync(exchange, JSON.stringify(results));
});
