import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import path from "node:path";
import { fileURLToPath } from "node:url";

const DIST = process.env.ONTOMILL_SITE || fileURLToPath(new URL("../../dist", import.meta.url));
const SUBPATH = "/some/sub/path/";
const TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** Serves on a free loopback port. */
export async function listen(handler) {
  const server = createServer(handler);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

/**
 * The built site as a plain static host serves it: under a subpath, with no special header.
 * To stand for another build, `locate` renames files, and `edit` changes the two that name others.
 * To stand for another host, `prepare` may wait, set headers and encode the body.
 */
export async function serveSite({
  locate = (name) => name,
  edit = (text) => text,
  prepare = (_, body) => body,
} = {}) {
  if (!existsSync(path.join(DIST, "index.html"))) {
    throw new Error("There is no site in dist/. Run `trunk build --release` first.");
  }
  const server = await listen(async (request, response) => {
    const { pathname } = new URL(request.url, "http://127.0.0.1");
    const name = locate(pathname.slice(SUBPATH.length) || "index.html");
    const file = path.join(DIST, name);
    let body = pathname.startsWith(SUBPATH) && (await readFile(file).catch(() => null));
    if (body && ["index.html", "offline.js"].includes(name)) body = edit(body.toString());
    if (body) {
      body = await prepare(name, body, response);
      response.writeHead(200, { "Content-Type": TYPES[path.extname(file)] ?? "text/plain" });
    } else {
      response.writeHead(404);
    }
    response.end(body || "Not found");
  });
  return { ...server, address: server.origin + SUBPATH };
}
