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

/** A tile server on loopback. Its world is white, with a green disc of 12 pixels' radius at each place. */
export class Tiles {
  url = "";
  asked: { path: string; referer?: string }[] = [];
  places: number[][] = [];
  isDown = false;

  private server = createServer((request, response) => {
    this.asked.push({ path: request.url ?? "", referer: request.headers.referer });
    response.setHeader("access-control-allow-origin", "*");
    if (this.isDown) return void response.writeHead(503).end();
    const [zoom, x, y] = (request.url ?? "").split("/").slice(1).map(Number);
    const discs = this.places
      .map(mercator)
      .map(
        ([east, south]) =>
          `<circle cx="${(east * 2 ** zoom - x) * 256}" cy="${(south * 2 ** zoom - y) * 256}" r="12" fill="lime"/>`,
      );
    response
      .writeHead(200, { "content-type": "image/svg+xml" })
      .end(
        `<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"><path d="M0 0h256v256H0" fill="white"/>${discs.join("")}</svg>`,
      );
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
