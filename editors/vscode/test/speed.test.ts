// Measures what an open explorer costs: the time from a key to the new verdict, as VS Code shows it.

import { describe } from "node:test";
import { ExplorerPage } from "./support/explorer-page";
import { grid } from "./support/models";
import { Workbench } from "./support/workbench";

const ROUNDS = 4;
const EDITS = 10;
/** As in brisk typing. */
const KEY_GAP_MS = 150;

describe("speed", () => {
  // With a first `r`, the secret is a room that no run reaches. A key so turns the verdict.
  const text = `secret roof\n${grid(30).replace("secret roof", "r0_0 -bell-> r0_0\nrroof -bell-> rroof")}`;
  const code = new Workbench({ files: { "grid.des": text } });

  /** The clock is the page's own, since the test's round trips would drown the difference. */
  async function timeKey(key: string, verdict: string): Promise<number> {
    const clock = await code.status.evaluateHandle((item, verdict) => {
      let pressed = 0;
      addEventListener("keydown", () => (pressed = performance.now()), { capture: true, once: true });
      const elapsed = new Promise<number>((resolve) => {
        const observer = new MutationObserver(() => {
          if (!item.textContent.includes(verdict)) return;
          observer.disconnect();
          resolve(performance.now() - pressed);
        });
        observer.observe(item, { subtree: true, childList: true, characterData: true });
      });
      return { elapsed };
    }, verdict);
    await code.page.keyboard.press(key);
    return clock.evaluate(({ elapsed }) => elapsed);
  }

  code.test("from a key to the verdict", async () => {
    const times = { closed: [] as number[], open: [] as number[] };
    for (let round = 0; round < 2 * ROUNDS; round++) {
      const explorer = round % 2 === 0 ? "closed" : "open";
      await code.open("grid.des", /1 leak/);
      if (explorer === "open") await new ExplorerPage(code).openFromPalette();
      await code.goTo(1, "secret r".length);
      for (let edit = 0; edit < EDITS; edit++) {
        await code.page.waitForTimeout(KEY_GAP_MS);
        times[explorer].push(await (edit % 2 === 0 ? timeKey("r", "opaque") : timeKey("Backspace", "leak")));
      }
      await code.page.locator(".tab.dirty").waitFor({ state: "detached" });
      await code.run("View: Close All Editor Groups");
    }
    for (const [explorer, all] of Object.entries(times)) {
      const at = (share: number): string =>
        (all.toSorted((a, b) => a - b)[Math.floor(all.length * share)] ?? 0).toFixed(0);
      console.log(`explorer ${explorer}: ${at(0.95)} ms at the 95th percentile (median ${at(0.5)} ms)`);
    }
  });
});
