import { readFile } from "node:fs/promises";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { gzipSync } from "node:zlib";

const FOLDER = "/some/folder/";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".json": "application/json",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
};

/** A plain static host on loopback that has pkg/ under a sub-folder. */
export class Host {
  url = "";
  /** The files served so far. */
  served = new Map<string, Buffer>();
  /** Files that match are answered with 404. */
  missing?: RegExp;
  /** If set, the same files are served as a release of this name. */
  release?: string;
  /** Paths that a test answers itself. */
  routes = new Map<string, RequestListener>();

  private server = createServer(async (request, response) => {
    const path = (request.url ?? "").slice(FOLDER.length) || "index.html";
    const route = this.routes.get(path);
    if (route) return route(request, response);
    const body = request.url?.startsWith(FOLDER) && !this.missing?.test(path) && (await this.read(path));
    if (!body) return void response.writeHead(404).end();
    this.served.set(path, body);
    response.writeHead(200, { "content-type": TYPES[extname(path)] ?? "application/octet-stream" }).end(body);
  });

  private async read(path: string): Promise<Buffer | undefined> {
    const built = (await readFile("pkg/index.html", "utf8")).match(/release-\w+/)?.[0] ?? "";
    const release = this.release ?? built;
    if (path.startsWith("release-") && !path.startsWith(release)) return;
    const body = await readFile(`pkg/${path.replace(release, built)}`).catch(() => undefined);
    return body && !path.includes("/") ? Buffer.from(body.toString().replaceAll(built, release)) : body;
  }

  async start(): Promise<void> {
    await new Promise<void>((resolve) => this.server.listen(0, "127.0.0.1", resolve));
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}${FOLDER}`;
  }

  stop(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  gzippedBytes(): number {
    return [...this.served.values()].reduce((sum, body) => sum + gzipSync(body).length, 0);
  }
}
