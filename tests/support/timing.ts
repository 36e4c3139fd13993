import type { Page } from "@playwright/test";

/** Milliseconds from the next event of a kind until an attribute takes a value. */
export function latency(page: Page, event: string, selector: string): Promise<number> {
  return page.evaluate(
    ([event, selector]) =>
      new Promise<number>((resolve) => {
        const watch = ({ timeStamp }: Event) => {
          const observer = new MutationObserver(() => {
            if (!document.querySelector(selector)) return;
            observer.disconnect();
            resolve(performance.now() - timeStamp);
          });
          observer.observe(document.body, { attributes: true, subtree: true });
        };
        addEventListener(event, watch, { once: true, capture: true });
      }),
    [event, selector],
  );
}

/** The longest task on the main thread during some work. The browser reports only those of 50 ms or more. */
export async function longestTask(page: Page, work: () => Promise<void>): Promise<string> {
  await page.evaluate(() => {
    const tasks: number[] = [];
    Object.assign(window, { tasks });
    new PerformanceObserver((list) => tasks.push(...list.getEntries().map((task) => task.duration))).observe({
      type: "longtask",
    });
  });
  await work();
  const tasks: number[] = await page.evaluate("tasks");
  return tasks.length ? `longest task ${Math.max(...tasks)} ms` : "no task of 50 ms or more";
}
