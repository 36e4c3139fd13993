import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Host } from "./host.ts";

/** Where a place is on the Web Mercator square, from 0 to 1 each way. */
function mercator([longitude, latitude]: number[]): number[] {
  return [
    longitude / 360 + 0.5,
    0.5 - Math.log(Math.tan(Math.PI / 4 + (latitude * Math.PI) / 360)) / (2 * Math.PI),
  ];
}

/** A BMP file of 256 × 256 pixels, white or green. */
function bitmap(isGreen: (x: number, y: number) => boolean): Buffer {
  const header = new Uint32Array([54 + 3 * 65536, 0, 54, 40, 256, 256, 1 + (24 << 16), 0, 0, 0, 0, 0, 0]);
  const pixels = Buffer.alloc(3 * 65536, 255);
  for (let pixel = 0; pixel < 65536; pixel++)
    if (isGreen((pixel % 256) + 0.5, 255.5 - (pixel >> 8))) pixels.set([0, 255, 0], 3 * pixel);
  return Buffer.concat([Buffer.from("BM"), Buffer.from(header.buffer), pixels]);
}

/** A tile server on loopback. Its world is white, with a green disc of 12 pixels' radius at each place. */
export class Tiles {
  url = "";
  asked: { path: string; referer?: string }[] = [];
  places: number[][] = [];
  isDown = false;
  /** While this is set no tile is sent, and `waiting` counts the requests that are still open. */
  isStalled = false;
  waiting = 0;

  private server = createServer((request, response) => {
    this.asked.push({ path: request.url ?? "", referer: request.headers.referer });
    response.setHeader("access-control-allow-origin", "*");
    if (this.isStalled) {
      this.waiting++;
      return void response.on("close", () => this.waiting--);
    }
    if (this.isDown) return void response.writeHead(503).end();
    const [zoom, x, y] = (request.url ?? "").split("/").slice(1).map(Number);
    const discs = this.places
      .map(mercator)
      .map(([east, south]) => [(east * 2 ** zoom - x) * 256, (south * 2 ** zoom - y) * 256]);
    response
      .writeHead(200, { "content-type": "image/bmp" })
      .end(bitmap((x, y) => discs.some(([left, top]) => Math.hypot(x - left, y - top) < 12)));
  });

  /** Starts it, and has the site's settings name it. */
  async start(site: Host): Promise<void> {
    await new Promise<void>((resolve) => this.server.listen(0, "127.0.0.1", resolve));
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}/`;
    const tiles = { url: `${this.url}{z}/{x}/{y}`, max_zoom: 19, attribution: "© The mock's makers" };
    site.routes.set("settings.json", (_, response) => response.end(JSON.stringify({ tiles })));
  }

  stop(): void {
    this.server.close();
    this.server.closeAllConnections();
  }
}
