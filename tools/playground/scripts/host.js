// A web host for one folder, on this computer alone. Like most hosts, it compresses what it sends.
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, extname, join } from "node:path";
import { gzipSync } from "node:zlib";

/** @type {Record<string, string | undefined>} */
const types = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
  ".woff2": "font/woff2",
  ".txt": "text/plain; charset=utf-8",
};

/**
 * The site has no folders within it, so it answers under any path, as it must on a course's host.
 * @param {string} folder
 * @param {number} port 0 for any that is free.
 * @param {(name: string, bytes: number) => void} [onSend]
 * @returns {Promise<{address: string, close: () => void}>}
 */
export function host(folder, port, onSend) {
  /** @type {Map<string, Buffer>} Of the files that have a hash in their names, and so never change. */
  const compressed = new Map();
  const server = createServer((request, response) => {
    const path = (request.url ?? "/").split("?")[0];
    const name = path.endsWith("/") ? "index.html" : basename(path);
    const type = types[extname(name)];
    if (!type || !existsSync(join(folder, name))) return void response.writeHead(404).end("Not found\n");

    const isFixed = name.includes("-");
    const compresses = String(request.headers["accept-encoding"]).includes("gzip");
    const bytes = readFileSync(join(folder, name));
    const body = compresses ? (compressed.get(name) ?? gzipSync(bytes)) : bytes;
    if (compresses && isFixed) compressed.set(name, body);
    const headers = { "Content-Type": type, "Cache-Control": isFixed ? "max-age=31536000, immutable" : "no-cache" };
    response.writeHead(200, compresses ? { ...headers, "Content-Encoding": "gzip" } : headers).end(body);
    onSend?.(name, body.length);
  });
  const close = () => server.close().closeAllConnections();
  return new Promise((resolve, reject) => {
    server.on("error", reject).listen(port, "127.0.0.1", () => {
      resolve({ address: `http://localhost:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/`, close });
    });
  });
}
