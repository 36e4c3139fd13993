// Drives the page in a browser that has no driver here: a frame of the same origin holds it, and asks the host what to run.
import { type ChildProcess, spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import type { ServerResponse } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { Host } from "../support/host.ts";

const HARNESS = `<!doctype html><body style="margin:0"><iframe style="width:1200px;height:700px;border:0"></iframe><script type="module">
const frame = document.querySelector("iframe");
const faults = [];
window.visit = (url) => new Promise((resolve) => {
  frame.onload = () => {
    for (const kind of ["error", "unhandledrejection"]) frame.contentWindow.addEventListener(kind, (event) => faults.push(String(event.message ?? event.reason)));
    resolve();
  };
  frame.src = url;
});
for (let answer = {}; ; ) {
  const { code, inFrame } = await (await fetch("next", { method: "POST", body: JSON.stringify(answer) })).json();
  try {
    answer = { value: await (inFrame ? frame.contentWindow : window).eval(code) };
  } catch (error) {
    faults.push(String(error));
  }
  if (faults.length) answer = { fault: faults.splice(0).join() };
}
</script>`;

export type Engine = "webkit" | "firefox";

function command(engine: Engine, home: string, url: string): string[] {
  if (engine === "webkit")
    return [
      "xvfb-run",
      "--auto-servernum",
      "--server-args=-screen 0 1280x860x24",
      process.env.FOOTHOLD_WEBKIT ?? "MiniBrowser",
      "--geometry=1280x860",
      url,
    ];
  // Firefox's own traffic goes to the test's host, which has nothing for it.
  const proxies = ["http", "ssl"].flatMap((kind) => [
    [kind, "127.0.0.1"],
    [`${kind}_port`, Number(new URL(url).port)],
  ]);
  const preferences = [["type", 1], ["allow_bypass", false], ["failover_direct", false], ...proxies].map(
    ([name, value]) => `user_pref("network.proxy.${name}", ${JSON.stringify(value)});`,
  );
  writeFileSync(join(home, "user.js"), preferences.join("\n"));
  return [process.env.FOOTHOLD_FIREFOX ?? "firefox", "--headless", "--no-remote", "--profile", home, url];
}

export class Remote {
  readonly host = new Host();
  private home = mkdtempSync(join(tmpdir(), "foothold-"));
  private browser?: ChildProcess;
  private waiting?: ServerResponse;
  private onAnswer?: (answer: { value: unknown; fault?: string }) => void;

  async start(engine: Engine): Promise<void> {
    await this.host.start();
    this.host.routes.set("harness", (_, response) =>
      response.setHeader("content-type", "text/html").end(HARNESS),
    );
    this.host.routes.set("next", async (request, response) => {
      this.waiting = response;
      this.onAnswer?.(JSON.parse(await text(request)));
    });
    const [program, ...words] = command(engine, this.home, `${this.host.url}harness`);
    const browser = spawn(program, words, {
      detached: true,
      stdio: "ignore",
      env: { ...process.env, HOME: this.home },
    });
    this.browser = browser;
    await new Promise((resolve, reject) => {
      this.onAnswer = resolve;
      browser.on("error", reject).on("exit", (code) => reject(new Error(`${engine} ended with ${code}`)));
    });
  }

  stop(): void {
    if (this.browser?.pid && this.browser.exitCode === null) process.kill(-this.browser.pid);
    this.host.stop();
    rmSync(this.home, { recursive: true, force: true, maxRetries: 10 });
  }

  private send<T>(code: string, inFrame: boolean): Promise<T> {
    return new Promise((resolve, reject) => {
      this.onAnswer = ({ value, fault }) => (fault ? reject(new Error(fault)) : resolve(value as T));
      this.waiting?.end(JSON.stringify({ code, inFrame }));
    });
  }

  /** Runs a function in the page. */
  run<T, A>(work: (argument: A) => T, argument?: A): Promise<Awaited<T>> {
    return this.send(`(${work})(${JSON.stringify(argument)})`, true);
  }

  /** Loads the page afresh. */
  async open(fragment: string): Promise<void> {
    for (const url of ["about:blank", this.host.url + fragment])
      await this.send(`visit(${JSON.stringify(url)})`, false);
  }

  data(selector: string): Promise<Record<string, string>> {
    return this.run(
      (selector) => ({ ...document.querySelector<HTMLElement>(selector)?.dataset }) as Record<string, string>,
      selector,
    );
  }

  text(selector: string): Promise<string> {
    return this.run((selector) => document.querySelector(selector)?.textContent ?? "", selector);
  }

  click(name: string): Promise<void> {
    return this.run((name) => {
      const button = [...document.querySelectorAll("button")].find((button) =>
        [button.getAttribute("aria-label"), button.textContent].includes(name),
      );
      if (!button) throw new Error(`there is no button "${name}"`);
      button.click();
    }, name);
  }

  upload(files: Record<string, string | Buffer>): Promise<void> {
    return this.run(
      (files) => {
        const [transfer, input] = [
          new DataTransfer(),
          document.querySelector("input[type=file]") as HTMLInputElement,
        ];
        for (const [name, text] of files) transfer.items.add(new File([text], name));
        input.files = transfer.files;
        input.dispatchEvent(new Event("change", { bubbles: true }));
      },
      Object.entries(files).map(([name, text]) => [name, `${text}`]),
    );
  }
}
