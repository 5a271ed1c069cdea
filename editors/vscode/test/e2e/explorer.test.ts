import assert from "node:assert/strict";
import { describe } from "node:test";
import { ExplorerPage } from "../support/explorer-page";
import { grid, OFFICE, sample } from "../support/models";
import { eventually } from "../support/tools";
import { texts, Workbench } from "../support/workbench";

const HOSTILE = '"<img src=x onerror=alert(1)> } \\" -> & [a](b)"';

describe("the leak explorer", () => {
  const code = new Workbench({
    files: {
      "office.des": OFFICE,
      "edited.des": OFFICE,
      "hostile.des": OFFICE.replaceAll("vault", '"<b>v</b>"').replaceAll("badge", HOSTILE),
      "factory.des": sample("factory"),
      "diners.des": sample("diners"),
      "floor.des": sample("floor"),
      "grid.des": grid(60),
    },
  });
  const explorer = new ExplorerPage(code);

  /** The numbers of the lines that the explorer marks. */
  const markedLines = (): Promise<string[]> =>
    code.editor.evaluate((editor) => {
      const marks = [...editor.querySelectorAll('.view-overlays [class*="TextEditorDecorationType"]')];
      const tops = new Set(marks.map((mark) => mark.parentElement?.style.top));
      const numbers = [...editor.querySelectorAll(".line-numbers")];
      return numbers.filter((number) => tops.has(number.parentElement?.style.top)).map((number) => number.textContent);
    });

  const isAt = (state: string, estimate: string[], lines: string[]): Promise<void> =>
    eventually(async () => {
      assert.deepEqual(await texts(explorer.writing("System", ".node.current")), [state]);
      assert.deepEqual(await texts(explorer.writing("System", ".node.possible")), estimate);
      assert.equal((await texts(explorer.writing("Observer", ".node.current"))).join(" "), estimate.join(", "));
      assert.deepEqual(await markedLines(), lines);
    });

  code.test("the run, the estimate and the source line move together, up to the exposure", async () => {
    await code.open("office.des", /1 leak/);
    await explorer.openFromLens();
    await code.shows(explorer.conclusion, /After door badge .*1 step earlier.*vault/);
    await isAt("exit", ["exit"], ["9"]);
    await code.page.keyboard.press("Home");
    await isAt("hall", ["hall"], ["4"]);

    await explorer.button("Step forward (→)").click();
    await isAt("vault★", ["vault★", "store", "cellar"], ["5"]);
    assert.equal(await explorer.frame.locator(".node.exposed, .revealed").count(), 0);

    await code.page.keyboard.press("ArrowRight");
    await isAt("exit", ["exit"], ["9"]);
    await code.shows(explorer.writing("System", ".node.exposed"), /^vault★$/);
    await code.shows(explorer.frame.locator(".revealed .ruled-out"), /^store \| cellar$/);
  });

  code.test("playing the intruder finds the same leak", async () => {
    await code.open("office.des", /1 leak/);
    await explorer.openFromLens();
    await explorer.button("Play the intruder").click();
    await explorer.frame.locator(".choice", { hasText: "door" }).click();
    await code.shows(explorer.narration, /You saw door\. 3 states fit what you saw/);
    await code.shows(explorer.frame.locator(".choice"), /^door \| badge$/);
    await explorer.frame.locator(".choice", { hasText: "badge" }).click();
    await code.shows(explorer.conclusion, /After door badge/);

    await code.page.keyboard.press("ArrowLeft");
    await code.shows(explorer.narration, /You saw door/);
    await explorer.pane("Observer").locator(".node", { hasText: "hall" }).click();
    await code.shows(explorer.narration, /You have seen nothing yet/);
  });

  code.test("a click on a state or an event goes to its source", async () => {
    await code.open("office.des", /1 leak/);
    await explorer.openFromLens();
    await explorer.pane("System").locator(".node", { hasText: "cellar" }).click();
    await code.shows(code.editor.locator(".active-line-number"), /^6$/);
    await explorer.pane("System").locator(".label", { hasText: "badge" }).click();
    await code.shows(code.editor.locator(".active-line-number"), /^9$/);
  });

  code.test("it follows edits, and shows nothing stale as current", async () => {
    await code.open("edited.des", /1 leak/);
    await explorer.openFromLens();
    await code.goTo(10);
    const firstNode = await explorer.frame.locator(".node").first().elementHandle();
    await code.page.keyboard.type("cellar -badge");
    await code.shows(explorer.frame.locator(".stale .notice"), /text has errors/);
    await eventually(async () => assert.deepEqual(await markedLines(), []));
    assert.ok(await firstNode.evaluate((node) => node.isConnected), "half-typed text was drawn");
    await code.page.keyboard.type("-> garden");
    await code.shows(explorer.writing("System", ".node"), /garden/);
    await code.shows(explorer.frame.locator("body:not(.stale) .verdict"), /opaque/);
    assert.ok(await explorer.button("Follow the leak").isDisabled());
  });

  code.test("it pans and zooms", async () => {
    await code.open("office.des", /1 leak/);
    await explorer.openFromLens();
    const node = explorer.pane("System").locator(".node", { hasText: "store" }).locator(".body");
    const box = async (): Promise<{ x: number; y: number; width: number }> =>
      (await node.boundingBox()) ?? assert.fail("not drawn");
    await node.hover();
    const before = await box();
    const grip = { x: before.x + 10, y: before.y + 10 };
    await code.page.mouse.move(grip.x, grip.y);
    await code.page.mouse.down();
    await code.page.mouse.move(grip.x + 40, grip.y, { steps: 4 });
    await code.page.mouse.up();
    await eventually(async () => assert.equal(Math.round((await box()).x - before.x), 40));
    await code.page.mouse.wheel(0, -200);
    await eventually(async () => assert.ok((await box()).width > before.width * 1.2));
    await explorer.pane("System").getByRole("button", { name: "Show all" }).click();
    await eventually(async () => assert.deepEqual(await box(), before));
  });

  code.test("a product is a chart and a graph for each automaton, and a step marks a line in each", async () => {
    await code.open("factory.des", /1 leak/);
    await explorer.openFromPalette();
    await explorer.frame.getByTitle("Step 2", { exact: true }).click();
    await code.shows(explorer.narration, /pick_prototype happens, unseen/);
    await code.shows(explorer.pane("Run").locator(".silent[aria-current] .chip"), /prototype★ \| empty/);
    await code.shows(explorer.writing("Robot", ".node.current"), /^prototype★$/);
    await eventually(async () => assert.equal((await markedLines()).length, 2));
  });

  code.test("one graph can take the whole panel, and then shows its guards", async () => {
    await code.open("diners.des", /1 leak/);
    await explorer.openFromPalette();
    await code.shows(explorer.writing("diner[1]", ".label"), /^say\[1,0\] if… \| say\[1,1\] if…$/);
    await explorer.pane("diner[1]").getByRole("button", { name: "Take the whole panel" }).click();
    await explorer.pane("Run").waitFor({ state: "hidden" });
    assert.ok(((await explorer.pane("diner[1]").boundingBox())?.height ?? 0) > 500);
    await code.shows(explorer.writing("diner[1]", ".label"), /if payer == 1 and/);
    await code.page.keyboard.press("Escape");
    await explorer.pane("Run").waitFor();
  });

  code.test("a floor plan is laid out as its grid, where the estimate shrinks", async () => {
    await code.open("floor.des", /1 leak/);
    await explorer.openFromPalette();
    await code.shows(explorer.writing("System", ".node.possible"), /^6,5★$/);
    const [corner, east, south] = await Promise.all(
      ["1,1", "6,1", "1,6"].map((cell) => explorer.writing("System", ".node").getByText(cell).boundingBox()),
    );
    assert.ok(corner && east && south && east.x > corner.x && south.y > corner.y);
    assert.ok(Math.abs(east.y - corner.y) < 2 && Math.abs(south.x - corner.x) < 2);
    await explorer.button("To the start (Home)").click();
    await eventually(async () => assert.equal(await explorer.pane("System").locator(".node.possible").count(), 36));
  });

  code.test("a large model shows the part around the step", async () => {
    await code.open("grid.des", /1 leak/);
    await explorer.openFromPalette();
    await code.shows(explorer.pane("System").locator(".caption"), /too large to draw whole/);
    await code.shows(explorer.frame.locator(".counter"), /119 \/ 119/);
    await code.shows(explorer.writing("System", ".node.exposed"), /^roof★$/);
    assert.ok((await explorer.pane("System").locator(".node").count()) < 100);
  });

  code.test("names stay text, and the page can fetch nothing", async () => {
    await code.open("hostile.des", /1 leak/);
    await explorer.openFromLens();
    await code.shows(explorer.conclusion, /<b>v<\/b>/);
    await code.shows(explorer.writing("System", ".label.now"), /<img src=x/);
    assert.equal(await explorer.frame.locator("body :is(b, img, a)").count(), 0);

    const refusal = await explorer.narration.evaluate(
      (_, url) =>
        new Promise((resolve) => {
          addEventListener("securitypolicyviolation", (violation) => resolve(violation.effectiveDirective));
          fetch(url).then(
            () => resolve("fetched"),
            () => undefined,
          );
        }),
      `${code.server.url}/healthz`,
    );
    assert.equal(refusal, "connect-src");
  });

  code.test("it follows the colour theme", async () => {
    await code.open("office.des", /1 leak/);
    await explorer.openFromLens();
    const ink = (): Promise<string> =>
      explorer.writing("System", ".node.current").evaluate((text) => getComputedStyle(text).fill);
    assert.equal(await ink(), "rgb(59, 59, 59)");
    await code.run("Preferences: Toggle between Light/Dark Themes");
    await eventually(async () => assert.equal(await ink(), "rgb(204, 204, 204)"));
  });
});
