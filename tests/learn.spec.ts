import { readFileSync } from "node:fs";
import { type App, expect, test } from "./support/app.ts";
import { foothold } from "./support/cli.ts";

interface Chapter {
  title: string;
  question: string;
  choices: string[];
  answer: number;
  explanation: string;
  activity: string;
  variants?: { label: string }[];
}
const CHAPTERS: Chapter[] = JSON.parse(readFileSync("static/lesson.json", "utf8"));

/** The chapter is open, and gives nothing away. */
async function asks(app: App, chapter: Chapter): Promise<void> {
  const lesson = app.page.getByTestId("lesson");
  await expect(lesson.getByRole("heading")).toContainText(chapter.title);
  await expect(lesson).toContainText(chapter.question);
  await expect(lesson).not.toContainText(chapter.explanation);
  await app.shows(/optimal|feasible/);
  await expect
    .poll(async () => (await app.markers()).filter((marker) => marker.firm === "follower"))
    .toEqual([]);
}

test("a clicker goes through the whole lesson, offline", async ({ app, page, context }) => {
  await app.open();
  await page.evaluate(() => navigator.serviceWorker.ready);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await context.setOffline(true);
  app.mocks.push(app.host.url);
  await app.button("New to this? Take the lesson.").press("Enter");
  const lesson = page.getByTestId("lesson");
  for (const [number, chapter] of CHAPTERS.entries()) {
    await asks(app, chapter);
    await expect(page).toHaveURL(new RegExp(`#v=4&.*chapter=${number + 1}&`));
    await page.keyboard.press("PageDown");
    await expect(lesson).toContainText(chapter.explanation);
    if (chapter.activity === "steps") {
      const count = Number((await page.getByTestId("step-count").innerText()).split("/")[1]);
      for (let step = 2; step <= count; step++) {
        await page.keyboard.press("PageDown");
        await expect(page.getByTestId("step-count")).toHaveText(`${step} / ${count}`);
      }
      await expect(page.getByTestId("narration")).toContainText("It has not shown");
    }
    for (const { label } of chapter.variants?.slice(1) ?? []) {
      await page.keyboard.press("PageDown");
      await expect(app.button(label)).toHaveAttribute("aria-pressed", "true");
      await expect(page.getByTestId("leader-share")).toContainText("%");
    }
    if (chapter.activity === "play") {
      await page.getByRole("application").focus();
      await page.keyboard.press("ArrowRight");
      await page.keyboard.press("Enter");
      await expect(page.getByTestId("score")).toContainText(/You keep|Place/);
    }
    await page.keyboard.press("PageDown");
  }
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 664 }, hasTouch: true });

  test("a finger goes through the whole lesson", async ({ app, page }) => {
    await app.open("#v=4&view=learn");
    for (const [number, chapter] of CHAPTERS.entries()) {
      await asks(app, chapter);
      await app.button(chapter.choices[chapter.answer]).tap();
      await expect(page.getByTestId("lesson")).toContainText(`You were right. ${chapter.explanation}`);
      if (chapter.title.includes("village")) {
        await expect(page.getByTestId("distances").getByRole("row").nth(1)).toHaveText(
          "Mill 300.04.05.06.110.8",
        );
        await page.touchscreen.tap(...(await app.pixel([0, 0])));
        await expect(page.getByTestId("score")).toContainText("You keep 30.0%");
      }
      if (chapter.activity === "steps") await app.button("Next step").tap();
      for (const { label } of chapter.variants ?? []) await app.button(label).tap();
      await expect(page.locator("canvas")).toBeInViewport({ ratio: 0.9 });
      if (number + 1 < CHAPTERS.length) await app.button("Next chapter").tap();
    }
  });
});

test("the lesson gives back what was on the page, or hands over its own experiment", async ({
  app,
  page,
}) => {
  await app.open("#v=1&p=2&r=1&example=italy");
  await app.button("Learn").click();
  await app.shows("optimal", "street");
  await app.button("Solve").click();
  await app.shows("optimal", "italy");

  await page.goto(`${app.host.url}#v=4&view=learn&chapter=3`);
  await app.shows("optimal", "village");
  await app.button("Open on the full page").click();
  await expect(page).toHaveURL(/view=play.*example=village/);
  await expect(page.getByTestId("distances")).toBeVisible();
});

test("a note stays text, in every view and in a saved file", async ({ app, page }) => {
  const text = "<img/src=x>&Why#here?";
  await app.open(
    `#${foothold(`link #v=1&example=village -p 1 -r 1 --note ${text}`).trim().split(/#(.*)/)[1]}`,
  );
  for (const view of ["Play", "Step through", "Compare", "Learn", "Solve"]) {
    await app.button(view).click();
    await expect(page.getByTestId("note")).toHaveText(text);
  }
  await app.menu("Save");
  const saved = await app.download("Experiment as JSON");
  expect(JSON.parse(saved.toString())).toMatchObject({ foothold: 4, note: text });
  await page.goto("about:blank");
  await app.open();
  await app.upload({ "saved.json": saved });
  await expect(page.getByTestId("note")).toHaveText(text);
});
