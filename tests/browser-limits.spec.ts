import { expect, test } from "./support/app.ts";
import { foothold } from "./support/cli.ts";

test("a browser that can't post compiled code to a worker still solves", async ({ app, page }) => {
  await page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (this: Worker, message: unknown) {
      if (message instanceof WebAssembly.Module) throw new DOMException("no", "DataCloneError");
      post.call(this, message);
    };
  });
  await app.open("", "optimal");
});

test("the address catches up once the browser takes history changes again", async ({ app, page }) => {
  await app.open("#v=1&p=1&r=1");
  await page.evaluate(() => {
    history.pushState = history.replaceState = () => {
      throw new DOMException("too many", "SecurityError");
    };
  });
  await app.field("Leader's stores").fill("4");
  await expect.poll(async () => (await app.sites("leader")).length).toBe(4);
  await expect(page).toHaveURL(/p=1/);
  expect(await app.copied("Copy link")).toContain("p=4");
  await page.evaluate(() =>
    ["pushState", "replaceState"].map((name) => Reflect.deleteProperty(history, name)),
  );
  await expect(page).toHaveURL(/p=4/);
});

test("downloads have their media types", async ({ app, page }) => {
  await app.open();
  await page.evaluate(() => {
    const [types, create] = [[] as string[], URL.createObjectURL];
    URL.createObjectURL = (blob: Blob) => (types.push(blob.type) ? create(blob) : "");
    Object.assign(window, { types });
  });
  await app.menu("Save");
  for (const name of ["Result as JSON", "Map as SVG", "Customers as CSV", "Customers as GeoJSON"])
    await app.download(name);
  expect(await page.evaluate("types")).toEqual([
    "application/json",
    "image/svg+xml",
    "text/csv;charset=utf-8",
    "application/geo+json",
  ]);
});

test("a long link comes with a warning and the file", async ({ app, page }) => {
  await app.open("#v=1&p=1&r=1");
  await app.upload({ "long.csv": foothold("generate -n 500 -m 10") });
  await app.shows("optimal", "long.csv");
  const { length } = await app.copied("Copy link");
  await expect(page.getByRole("alert")).toContainText(`It has ${length.toLocaleString("en")} characters`);
  await expect(app.button("Save the experiment")).toBeVisible();
});

test("stored instances are listed, opened, deleted and evicted", async ({ app, page }) => {
  const keys = () =>
    page.evaluate(async () => {
      const settled = <T>(request: IDBRequest<T>) =>
        new Promise<T>((resolve) => request.addEventListener("success", () => resolve(request.result)));
      const database = await settled(indexedDB.open("foothold"));
      return (await settled(database.transaction("instances").objectStore("instances").getAllKeys())).length;
    });
  const store = async (seed: number) => {
    await app.button("Examples").click();
    await page.locator(".gallery button").nth(1).click();
    await app.upload({ [`${seed}.csv`]: foothold(`generate -n 8000 -m 3 --seed ${seed}`) });
    await app.shows("optimal", `${seed}.csv`);
    await expect
      .poll(() => page.evaluate(() => localStorage["foothold-stored"] ?? ""))
      .toContain(`${seed}.csv`);
  };
  await app.open();
  await store(1);
  await page.evaluate(() => {
    const later = [...Array(29).keys()].map((key) => ({ key: `${key}`, name: "", bytes: 1 }));
    localStorage["foothold-stored"] = JSON.stringify([
      ...later,
      ...JSON.parse(localStorage["foothold-stored"]),
    ]);
  });
  await store(2);
  await store(3);
  await expect.poll(keys).toBe(2);
  await app.button("Examples").click();
  await expect(page.getByTestId("stored")).toHaveText(/^3.csv [\d,]+ kBOpenDelete2.csv/);
  await app.button("Delete 3.csv").click();
  await expect.poll(keys).toBe(1);
  await app.button("Open 2.csv").click();
  await app.shows("optimal", "2.csv");
});

test("when the browser's quota is full, an older instance gives way to the new one", async ({
  app,
  page,
}) => {
  // A quota with room for one instance.
  await page.addInitScript(() => {
    const [put, remove] = [IDBObjectStore.prototype.put, IDBObjectStore.prototype.delete];
    let isFull = false;
    IDBObjectStore.prototype.put = function (value, key) {
      if (isFull) throw new DOMException("full", "QuotaExceededError");
      isFull = true;
      return put.call(this, value, key);
    };
    IDBObjectStore.prototype.delete = function (key) {
      isFull = false;
      return remove.call(this, key);
    };
  });
  await app.open("#v=1&p=1&r=1");
  const names = () => page.evaluate(() => localStorage["foothold-stored"]?.match(/\d+\.csv/g));
  for (const customers of [9000, 8000]) {
    await app.upload({ [`${customers}.csv`]: foothold(`generate -n ${customers} -m 3`) });
    await app.shows("optimal", `${customers}.csv`);
    await expect.poll(names).toEqual([`${customers}.csv`]);
  }
  await page.reload();
  await app.shows("optimal", "8000.csv");
});
