import { defineConfig } from "@playwright/test";

import { findChromium } from "./support/chromium.js";

export default defineConfig({
  testDir: "tests",
  fullyParallel: true,
  forbidOnly: true,
  workers: 2,
  reporter: "list",
  // These limits only end a hang; no test measures speed.
  timeout: 180_000,
  expect: { timeout: 45_000 },
  use: {
    viewport: { width: 1280, height: 800 },
    locale: "en-GB",
    // Otherwise every test would copy the whole site into a cache.
    serviceWorkers: "block",
    actionTimeout: 45_000,
    screenshot: "only-on-failure",
    launchOptions: {
      executablePath: findChromium(),
      args: [
        "--disable-background-networking",
        "--disable-gpu",
        // Most tests end before optimizing the modules would pay.
        "--js-flags=--wasm-tiering-budget=500000000",
      ],
    },
  },
});
