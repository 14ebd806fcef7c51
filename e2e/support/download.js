// What a first visit downloads. The benchmark and the tests share this.

import { promisify } from "node:util";
import { brotliCompress, constants } from "node:zlib";

import { serveSite } from "./server.js";

/** At its best, with the largest window that browsers take, as `scripts/package` compresses. */
export function brotli(body) {
  const params = { [constants.BROTLI_PARAM_LGWIN]: constants.BROTLI_MAX_WINDOW_BITS };
  return promisify(brotliCompress)(body, { params });
}

export const totalLength = (bodies) => bodies.reduce((sum, { length }) => sum + length, 0);

/**
 * A site that holds back the modules of the page and the worker until they are released. `sent` lists
 * each file as often as it was sent.
 */
export async function serveSlowly(encode = (body) => body) {
  const release = {};
  const [page, worker] = ["page", "worker"].map((it) => new Promise((go) => (release[it] = go)));
  const sent = [];
  const site = await serveSite({
    async prepare(name, body, response) {
      if (name.endsWith(".wasm")) await (name.startsWith("worker-") ? worker : page);
      sent.push({ name, body });
      return encode(body, name, response);
    },
  });
  return { ...site, sent, releasePage: release.page, releaseWorker: release.worker };
}
