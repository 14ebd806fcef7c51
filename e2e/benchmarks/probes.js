// Measures inside the page, so that Playwright's round trips are not counted.

import { FINAL_VERDICT } from "./timing.js";

const numberIn = (text) => Number(text.replace(/\D/g, ""));

/** What the status bar counts. */
export async function counts(page) {
  const outcome = await page.locator(`${FINAL_VERDICT} .outcome`).textContent();
  const bar = await page.getByRole("contentinfo").textContent();
  const [, stated, inferred] = bar.match(/([\d,]+) facts? stated, ([\d,]+) inferred/);
  const tally = outcome.match(/\d[\d,]*/g) ?? [];
  return {
    findings: tally.reduce((sum, it) => sum + numberIn(it), 0),
    inferred: numberIn(inferred),
    stored: numberIn(stated) + numberIn(inferred),
  };
}

/** WebAssembly's memory never shrinks, so its size is the peak. */
export async function workerBytes(page) {
  const size = "wasm_bindgen().then((it) => it.memory.buffer.byteLength)";
  const sizes = await Promise.all(page.workers().map((worker) => worker.evaluate(size)));
  return sizes.reduce((sum, it) => sum + it);
}

/** The milliseconds of each task over 50 ms, from the first `event` until the action is done. */
export async function longTasks(page, event, action) {
  await page.evaluate((event) => {
    let start = Infinity;
    const tasks = [];
    const observer = new PerformanceObserver((list) => tasks.push(...list.getEntries()));
    observer.observe({ type: "longtask" });
    addEventListener(event, () => (start = performance.now()), { capture: true, once: true });
    window.takeTasks = () => {
      tasks.push(...observer.takeRecords());
      observer.disconnect();
      if (start === Infinity) throw new Error(`The page got no ${event} event.`);
      return tasks.filter((it) => it.startTime + it.duration > start).map((it) => it.duration);
    };
  }, event);
  await action();
  return page.evaluate(() => window.takeTasks());
}

/**
 * The milliseconds from a click on `button` to the end of the last frame that it changes. That frame
 * is known once the status bar has a new, final verdict, and the screen has stayed as it is for a while.
 */
export async function untilRepainted(page, button) {
  await button.hover();
  await page.evaluate((final) => {
    const text = (selector) => document.querySelector(selector).textContent;
    const screen = () => text("main") + text("footer.status-bar");
    const before = text("footer.status-bar");
    window.measured = new Promise((resolve) => {
      let start, shown, timer;
      const begin = (event) => ([start, shown] = [event.timeStamp, screen()]);
      addEventListener("click", begin, { capture: true, once: true });
      // A message that is posted in a frame's callback arrives after that frame is painted.
      const painted = new MessageChannel();
      painted.port1.onmessage = () => {
        const elapsed = performance.now() - start;
        clearTimeout(timer);
        if (!document.querySelector(final) || text("footer.status-bar") === before) return;
        const finish = () => {
          observer.disconnect();
          resolve(elapsed);
        };
        timer = setTimeout(finish, Math.min(300 + elapsed, 2000));
      };
      const observer = new MutationObserver(() => {
        if (start === undefined || shown === (shown = screen())) return;
        clearTimeout(timer);
        requestAnimationFrame(() => painted.port2.postMessage(null));
      });
      observer.observe(document.body, { subtree: true, childList: true, characterData: true });
    });
  }, FINAL_VERDICT);
  await page.mouse.down();
  await page.mouse.up();
  return page.evaluate(() => window.measured);
}
