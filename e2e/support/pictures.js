import { fileURLToPath } from "node:url";

import { expect } from "@playwright/test";

/** Under `npm run pictures`, renews this picture of the manual. */
export async function picture(app, name, subject = app.page) {
  if (!process.env.ONTOMILL_PICTURES) return;
  await app.settled();
  await app.page.mouse.move(0, 0);
  const path = fileURLToPath(new URL(`../../docs/images/${name}.webp`, import.meta.url));
  const { length } = await subject.screenshot({ path, quality: 90, animations: "disabled" });
  expect(length, `the bytes of ${name}.webp`).toBeLessThan(120_000);
}
