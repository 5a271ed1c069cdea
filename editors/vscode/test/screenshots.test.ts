// The pictures of the README and the manual. Each is taken once the editor shows what its caption promises.

import * as path from "node:path";
import { describe } from "node:test";
import { ExplorerPage } from "./support/explorer-page";
import { OFFICE, sample } from "./support/models";
import { RESULTS, WINDOW, Workbench } from "./support/workbench";

/** Its comments fit beside the explorer. */
const NARROW_OFFICE = `// A guard hears doors and badges, but not the stairs.\n${OFFICE}`
  .replace("check cso", "// Can the guard tell that you are in the vault?\n$&\n")
  .replace("check inso", "// Can the guard tell afterwards that you were?\n$&");
const bare = (name: string): string => sample(name).replace(/^ *\/\/.*\n/gm, "");
const lineOf = (text: string): number => NARROW_OFFICE.split("\n").indexOf(text) + 1;
const DETAIL = { width: 1000, height: 700 };

/** Status items that only VS Code in a browser has. */
const BROWSER_ITEMS = ["host", "forwardedPorts", "workbench.keyboardLayout"].map((name) => `[id="status.${name}"]`);

describe("screenshots", () => {
  const code = new Workbench({
    files: {
      "office.des": NARROW_OFFICE,
      ...Object.fromEntries(["location", "diners", "floor"].map((name) => [`${name}.des`, bare(name)])),
    },
    settings: {
      "editor.fontSize": 16,
      "editor.inlayHints.padding": true,
      "editor.lightbulb.enabled": "off",
      "editor.occurrencesHighlight": "off",
      "editor.renderLineHighlight": "none",
      "editor.scrollBeyondLastLine": false,
    },
    pixelRatio: 1.5,
  });
  const explorer = new ExplorerPage(code);

  for (const theme of ["light", "dark"]) {
    const shoot = async (name: string, size = WINDOW): Promise<void> => {
      await code.shows(code.editor.locator(".view-lines"), /leak after/);
      await code.page.screenshot({
        path: path.join(RESULTS, `${name}-${theme}.png`),
        style: `${BROWSER_ITEMS.join()} { display: none !important }`,
        clip: { x: 0, y: 0, ...size },
      });
    };

    code.test(`the moment of exposure, ${theme}`, async () => {
      if (theme === "dark") await code.run("Preferences: Toggle between Light/Dark Themes");
      await code.open("office.des", /1 leak/);
      await explorer.openFromLens();
      await code.shows(explorer.conclusion, /After door badge/);
      await shoot("explorer");
    });

    code.test(`playing the intruder, ${theme}`, async () => {
      await code.open("location.des", /1 leak/);
      await explorer.openFromLens();
      await explorer.button("Play the intruder").click();
      await explorer.frame.locator(".choice", { hasText: "centre" }).click();
      await code.shows(explorer.narration, /You saw centre/);
      await explorer.narration.hover();
      await shoot("intruder");
    });

    code.test(`a product's leak, ${theme}`, async () => {
      await code.open("diners.des", /1 leak/);
      await explorer.openFromLens();
      await code.shows(explorer.narration, /all secret/);
      await shoot("product");
    });

    code.test(`a floor plan, ${theme}`, async () => {
      await code.open("floor.des", /1 leak/);
      await explorer.openFromLens();
      await explorer.button("Step back (←)").click();
      await code.shows(explorer.narration, /7 states fit/);
      await explorer.narration.hover();
      await shoot("grid");
    });

    code.test(`the estimates on hover, and the repair, ${theme}`, async () => {
      await code.open("office.des", /1 leak/);
      await code.shows(await code.hover(lineOf("secret vault"), 9), /vault\W+store\W+cellar/);
      await shoot("hover", DETAIL);
      await code.goTo(lineOf("check inso"), 8);
      await code.offered("Quick Fix", /supervisor/);
      await shoot("repair", DETAIL);
    });
  }
});
