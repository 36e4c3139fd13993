import { expect, test } from "@playwright/test";
import { ENDLESS } from "../support/app.ts";
import { foothold, result, samples } from "../support/cli.ts";
import { Tiles } from "../support/tiles.ts";
import { Remote } from "./remote.ts";

for (const engine of ["webkit", "firefox"] as const) {
  test.describe(engine, () => {
    test.describe.configure({ mode: "default" });
    let page: Remote;
    test.beforeAll(() => {
      page = new Remote();
      return page.start(engine);
    });
    test.afterAll(() => page.stop());

    const shows = (data: Record<string, string>) =>
      expect.poll(() => page.data("[data-testid=result]")).toMatchObject(data);
    const showsAnswerTo = async (words: string, input?: string) => {
      const expected = result(`solve ${words}`, input);
      await shows({ status: expected.status, followerDemand: `${expected.follower_demand}` });
      return expected;
    };
    const colourAt = ([x, y]: number[]) =>
      page.run(
        ([x, y]) =>
          `${
            document
              .querySelector("canvas")
              ?.getContext("2d")
              ?.getImageData(x * devicePixelRatio, y * devicePixelRatio, 1, 1).data
          }`,
        [x, y],
      );

    for (const settings of [
      "example=italy",
      "generate=uniform,400,0,200,1",
      "method=ks&rule=s-shaped:0.1",
      "rule=huff:2&example=chains",
      "rule=mnl:0.001&exclusive=1&generate=uniform,60,30,200,3",
    ]) {
      test(`the command line's sites, drawn, with ${settings}`, async () => {
        const link = `#v=2&p=4&r=3&${settings}`;
        await page.open(link);
        const { leader } = await showsAnswerTo(link);
        const listed = await page.run(() =>
          [
            ...document.querySelectorAll<HTMLElement>("[data-testid=leader-sites] [data-id]:not(.existing)"),
          ].map((row) => row.dataset.id),
        );
        expect(listed.sort()).toEqual(leader.sort());
        expect(await colourAt(JSON.parse((await page.data("canvas")).markers)[0][2])).toBe("11,107,203,255");
      });
    }

    test("four files are read, with a brand", async () => {
      await page.open("#v=1&p=2&r=1");
      await shows({ status: "optimal" });
      await page.upload(samples("tracts.csv", "sites.csv", "stores.csv", "times.csv"));
      await expect.poll(() => page.text(".brands")).toContain("Alder");
      await page.click("Alder (2)");
      await showsAnswerTo(
        "docs/samples/tracts.csv --sites docs/samples/sites.csv --stores docs/samples/stores.csv --distances docs/samples/times.csv --leader-brand Alder -p 2 -r 1",
      );
    });

    test("a large instance is stored, and opens again", async () => {
      const table = foothold("generate -n 8000 -m 8");
      await page.open("#v=1&p=2&r=2");
      await shows({ status: "optimal" });
      await page.upload({ "large.csv": table });
      await expect.poll(() => page.run(() => localStorage["foothold-stored"] ?? "")).toContain("large.csv");
      await page.open(await page.run(() => location.hash));
      await showsAnswerTo("- -p 2 -r 2", table);
    });

    test("Stop keeps the best found, and two workers share a proof", async () => {
      await page.open(ENDLESS);
      await expect.poll(() => page.text("[data-testid=bounds]")).toContain("the leader keeps");
      await page.click("Stop");
      await expect.poll(() => page.text(".badge")).toMatch(/Not proven best|Reply not proven/);
      await page.open("#v=1&p=8&r=8&threads=2&example=benchmark");
      await showsAnswerTo("#v=1&p=8&r=8&example=benchmark");
    });

    test("the address catches up after a burst of changes", async () => {
      await page.open("#v=1&p=1&r=1&example=street");
      await shows({ status: "optimal" });
      const type = (stores: number) => {
        const field = document.querySelector("input[name=p]") as HTMLInputElement;
        field.value = `${stores}`;
        field.dispatchEvent(new Event("input", { bubbles: true }));
      };
      for (let change = 0; change < 230; change++) await page.run(type, 1 + (change % 2));
      await page.run(type, 3);
      await expect.poll(() => page.run(() => location.hash), { timeout: 45_000 }).toContain("p=3&r=1");
    });

    test("every view fits its window, and the street map is drawn and saved", async () => {
      const tiles = new Tiles();
      await tiles.start(page.host);
      for (const view of [
        "view=play",
        "view=steps",
        "view=compare",
        "view=learn",
        "view=compare&compare=order",
        "embed=1",
        "view=solve",
      ]) {
        await page.open(`#v=1&p=2&r=2&${view}&example=italy`);
        await shows({ status: "optimal" });
        await expect.poll(() => page.data("[data-running=true]")).toEqual({});
        expect(
          await page.run(() => [
            document.documentElement.scrollWidth - innerWidth,
            document.documentElement.scrollHeight - innerHeight,
          ]),
          view,
        ).toEqual([0, 0]);
      }
      await expect.poll(() => colourAt([200, 450])).toBe("255,255,255,255");
      await page.run(() => document.querySelector<HTMLElement>(".streets input")?.click());
      await expect.poll(() => colourAt([200, 450])).not.toBe("255,255,255,255");
      expect(await page.run(() => document.querySelector("canvas")?.toDataURL().slice(0, 14))).toBe(
        "data:image/png",
      );
      tiles.stop();
    });
  });
}
