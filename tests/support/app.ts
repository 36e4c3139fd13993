import { readFile } from "node:fs/promises";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { Host } from "./host.ts";

/** The page, as a user works it. */
export class App {
  readonly page: Page;
  readonly host: Host;
  readonly result: Locator;
  /** Other servers of the test's own, which the page may ask, and which may fail. */
  readonly mocks: string[] = [];

  constructor(page: Page, host: Host) {
    this.page = page;
    this.host = host;
    this.result = page.getByTestId("result");
  }

  async open(fragment = "", status: string | RegExp = /optimal|feasible/): Promise<void> {
    await this.page.goto(this.host.url + fragment);
    await this.shows(status);
  }

  async shows(status: string | RegExp, instance?: string): Promise<void> {
    if (instance) await expect(this.result).toHaveAttribute("data-instance", instance);
    await expect(this.result).toHaveAttribute("data-status", status);
  }

  async showsDemand(demand: number): Promise<void> {
    await expect
      .poll(async () => Number(await this.result.getAttribute("data-follower-demand")))
      .toBe(demand);
  }

  async upload(files: Record<string, string | Buffer>): Promise<void> {
    const list = Object.entries(files).map(([name, text]) => ({
      name,
      mimeType: "",
      buffer: Buffer.from(text),
    }));
    await this.page.locator("input[type=file]").first().setInputFiles(list);
  }

  async drop(name: string, text: string): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, text]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], name));
        return transfer;
      },
      [name, text],
    );
    await this.page.dispatchEvent("h1", "drop", { dataTransfer });
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  field(name: string): Locator {
    return this.page.getByLabel(name, { exact: true });
  }

  async menu(name: string): Promise<void> {
    await this.page.locator(`summary[title="${name}"]`).click();
  }

  async download(name: string): Promise<Buffer> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.button(name).click()]);
    return readFile(await download.path());
  }

  async copied(name: string): Promise<string> {
    await this.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await this.page.evaluate(() => navigator.clipboard.writeText(""));
    await this.button(name).click();
    const read = () => this.page.evaluate(() => navigator.clipboard.readText());
    await expect.poll(read).toContain("#v=");
    return read();
  }

  async sites(firm: "leader" | "follower"): Promise<string[]> {
    const rows = this.page.getByTestId(`${firm}-sites`).locator("[data-id]:not(.existing)");
    return (await rows.evaluateAll((rows) => rows.map((row) => row.dataset.id ?? ""))).sort();
  }

  /** Where a position of a planar instance is in the window. */
  pixel(position: [number, number]): Promise<[number, number]> {
    return this.page.locator("canvas").evaluate((canvas, [x, y]): [number, number] => {
      const [centreX, centreY, scale] = (canvas.dataset.camera ?? "").split(" ").map(Number);
      const box = canvas.getBoundingClientRect();
      return [box.x + box.width / 2 + (x - centreX) * scale, box.y + box.height / 2 - (y - centreY) * scale];
    }, position);
  }

  /** Each new store's firm, its point's number from 1, and where its marker is in the window. */
  markers(): Promise<{ firm: string; point: number; at: [number, number] }[]> {
    return this.page.locator("canvas").evaluate((canvas) => {
      const box = canvas.getBoundingClientRect();
      return JSON.parse(canvas.dataset.markers ?? "").map(
        ([isLeader, point, [x, y]]: [boolean, number, number[]]) => ({
          firm: isLeader ? "leader" : "follower",
          point: point + 1,
          at: [box.x + x, box.y + y],
        }),
      );
    });
  }

  async colour(position: [number, number], [dx, dy] = [0, 0]): Promise<string> {
    const [x, y] = await this.pixel(position);
    return this.colourAt([x + dx, y + dy]);
  }

  /** The name of the style sheet's colour that the canvas has at a pixel of the window, or its code. */
  colourAt(pixel: [number, number]): Promise<string> {
    return this.page.locator("canvas").evaluate((canvas: HTMLCanvasElement, [x, y]) => {
      const box = canvas.getBoundingClientRect();
      const at = [x - box.x, y - box.y].map((offset) => Math.floor(offset * devicePixelRatio));
      const copy = new OffscreenCanvas(1, 1).getContext("2d") as OffscreenCanvasRenderingContext2D;
      copy.drawImage(canvas, -at[0], -at[1]);
      const bytes = [...copy.getImageData(0, 0, 1, 1).data].slice(0, 3);
      const code = `#${bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("")}`;
      const names = ["leader", "follower", "leader-soft", "follower-soft", "neutral", "faded", "sea", "land"];
      return names.find((name) => getComputedStyle(canvas).getPropertyValue(`--${name}`) === code) ?? code;
    }, pixel);
  }

  async drag(from: [number, number], to: [number, number]): Promise<void> {
    const [start, end] = [await this.pixel(from), await this.pixel(to)];
    await this.page.mouse.move(...start);
    await this.page.mouse.down();
    await this.page.mouse.move(...end, { steps: 5 });
    await this.page.mouse.up();
  }

  /** Another visitor, who shares no storage with this one. */
  async stranger(url: string): Promise<App> {
    const context = await this.page.context().browser()?.newContext();
    const stranger = new App(await (context ?? this.page.context()).newPage(), this.host);
    await stranger.page.goto(url);
    return stranger;
  }
}

/** Every test also fails on a console error, and on a request to anywhere but the host's folder and the test's mocks. */
export const test = base.extend<{ app: App }>({
  app: async ({ page, context }, use) => {
    const host = new Host();
    await host.start();
    const [app, faults] = [new App(page, host), [] as string[]];
    const isMock = (url: string) => app.mocks.some((mock) => url.startsWith(mock));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => {
      const expected = (host.missing && message.text().includes("404")) || isMock(message.location().url);
      if (message.type() === "error" && !expected) faults.push(message.text());
    });
    context.on("request", (request) => {
      const url = request.url();
      if (/^http/.test(url) && !url.startsWith(host.url) && !isMock(url)) faults.push(url);
    });
    await use(app);
    host.stop();
    expect(faults).toEqual([]);
  },
});

export { expect };

/** A proof that takes far longer than any test. */
export const ENDLESS = "#v=1&p=20&r=20&rule=binary:0&example=benchmark";
