import { test as base, expect } from "@playwright/test";

import { App } from "./app.js";
import { serveSite } from "./server.js";

export { expect };

export const test = base.extend({
  site: [
    async ({}, use) => {
      const site = await serveSite();
      await use(site);
      site.close();
    },
    { scope: "worker" },
  ],

  /**
   * Fails the test on a console error, a panic, or a request to an origin that it did not allow. It
   * watches every context that any test makes, with its web workers and service workers.
   */
  guard: [
    async ({ site, browser }, use) => {
      const complaints = [];
      const origins = [site.origin];
      const expected = [];
      const isForeign = (url) => /^https?:$/.test(url.protocol) && !origins.includes(url.origin);
      const { newContext } = browser;
      browser.newContext = async (options) => {
        const context = await newContext.call(browser, options);
        context.on("console", (message) => {
          if (message.type() === "error") complaints.push(message.text().split("Stack:")[0]);
        });
        context.on("weberror", (error) => complaints.push(String(error.error())));
        // A test's own routes come before the one below, but cannot hide a request from this.
        context.on("request", (request) => {
          if (isForeign(new URL(request.url()))) complaints.push(`Request to ${request.url()}`);
        });
        await context.route(isForeign, (route) => route.abort());
        return context;
      };
      await use({
        complaints,
        allowOrigin: (origin) => origins.push(origin),
        allowError: (pattern) => expected.push(pattern),
      });
      browser.newContext = newContext;
      const isExpected = (text) => expected.some((pattern) => pattern.test(text));
      expect(complaints.filter((text) => !isExpected(text))).toEqual([]);
    },
    { auto: true },
  ],

  /** The start page, in a browser that has stored nothing. */
  app: async ({ page, site }, use) => {
    await page.goto(site.address);
    const app = new App(page);
    await app.loaded();
    await use(app);
  },

  /** Opens an address in another browser. */
  visit: async ({ browser }, use) => {
    const contexts = [];
    await use(async (address) => {
      const context = await browser.newContext();
      contexts.push(context);
      const page = await context.newPage();
      await page.goto(address);
      return new App(page);
    });
    await Promise.all(contexts.map((context) => context.close()));
  },
});
