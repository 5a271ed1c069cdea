import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as path from "node:path";
import { describe } from "node:test";
import { OFFICE, sample } from "../support/models";
import { eventually } from "../support/tools";
import { Workbench } from "../support/workbench";

describe("editing a model", () => {
  const code = new Workbench({
    files: {
      "typing.des": OFFICE.replace("vault  -badge->  exit", ""),
      "office.des": OFFICE,
      "typo.des": OFFICE.replace("secret vault", "secret vualt"),
      "rename.des": OFFICE,
      "comment.des": OFFICE,
      "repair.des": OFFICE,
      "supervise.des": OFFICE,
      "diners.des": sample("diners"),
      "snippet.des": "",
    },
  });
  const saved = (file: string): string => readFileSync(path.join(code.folder, file), "utf8");
  const underlines = (): ReturnType<typeof code.editor.locator> => code.editor.locator(".squiggly-error");

  code.test("a leak is underlined as it is typed, and goes when it is mended", async () => {
    await code.open("typing.des", /opaque/);
    await code.goTo(9);
    await code.page.keyboard.type("vault -badge-> exit");
    await code.shows(code.status, /1 leak/);
    await underlines().waitFor();
    await code.shows(await code.hover(14, 8), /door badge/);

    await code.goTo(10);
    await code.page.keyboard.type("cellar -badge-> exit");
    await code.shows(code.status, /opaque/);
    await underlines().waitFor({ state: "detached" });
  });

  code.test("hover on a state shows its estimates", async () => {
    await code.open("office.des", /1 leak/);
    await code.shows(await code.hover(6, 2), /vault\W+store\W+cellar/);
  });

  code.test("keywords, states, secret states and unobservable events all look different", async () => {
    await code.open("office.des", /1 leak/);
    const look = (word: string): Promise<string> =>
      code.word(word).evaluate((span) => {
        const { color, fontStyle, fontWeight } = getComputedStyle(span);
        return `${color} ${fontStyle} ${fontWeight}`;
      });
    const words = ["observable", "hall", "vault", "badge", "stairs"];
    await eventually(async () => assert.equal(new Set(await Promise.all(words.map(look))).size, words.length));
  });

  code.test("a quick fix mends a typo", async () => {
    await code.open("typo.des", /not checked/);
    await code.quickFix(11, 10, /vault/);
    await eventually(() => assert.equal(saved("typo.des"), OFFICE));
    await code.shows(code.status, /1 leak/);
  });

  code.test("the repair quick fix makes the leak go", async () => {
    await code.open("repair.des", /1 leak/);
    await underlines().waitFor();
    await code.quickFix(14, 8, /Hide `(door|badge)`/);
    await code.shows(code.status, /opaque/);
    await underlines().waitFor({ state: "detached" });
    await eventually(() => assert.match(saved("repair.des"), /^unobservable .*(door|badge)/m));
  });

  code.test("a supervisor makes the leak go too, and the result is proved", async () => {
    await code.open("supervise.des", /1 leak/);
    await underlines().waitFor();
    await code.quickFix(14, 8, /Add a supervisor that forbids `badge`/);
    await code.shows(code.status, /opaque, proved/);
    await eventually(() => assert.match(saved("supervise.des"), /^automaton supervisor/m));
  });

  code.test("a check in a loop has one inlay, and its hover says why it holds", async () => {
    await code.open("diners.des", /1 leak/);
    await code.shows(
      code.editor.locator(".view-line", { hasText: "✓" }),
      /^check cso of payer == i\W*all 3 opaque, proved$/,
    );
    const line = sample("diners").split("\n").indexOf("  check cso of payer == i") + 1;
    await code.shows(await code.hover(line, 4), /could have/);
  });

  code.test("rename changes every mention, and quotes where it must", async () => {
    await code.open("rename.des", /1 leak/);
    await code.goTo(11, 9);
    await code.page.keyboard.press("F2");
    await code.page.locator(".rename-box input:focus").fill("strong room");
    await code.page.keyboard.press("Enter");
    await eventually(() => assert.equal(saved("rename.des"), OFFICE.replaceAll("vault", '"strong room"')));
  });

  code.test("commenting a line out changes the verdict", async () => {
    await code.open("comment.des", /1 leak/);
    await code.goTo(9);
    await code.page.keyboard.press("Control+/");
    await eventually(() => assert.match(saved("comment.des"), /^\/\/ vault {2}-badge/m));
    await code.shows(code.status, /opaque/);
  });

  code.test("a snippet starts a model that holds", async () => {
    await code.open("snippet.des", /no check/);
    await code.run("Snippets: Insert Snippet");
    await code.pick("model");
    await code.shows(code.status, /opaque/);
  });

  code.test("a sample opens as a new model, and is checked before it is saved", async () => {
    await code.run("desc: New Model from a Sample");
    await code.pick("office");
    await code.shows(code.status, /1 expected leak/);
    await code.discard();
  });

  code.test("the problem under another notion opens beside the model", async () => {
    await code.open("office.des", /1 leak/);
    await code.goTo(14, 8);
    await code.codeAction("Refactor", /cso/i);
    await code.shows(code.page.locator(".editor-group-container.active .view-lines"), /@/);
    await code.shows(code.status, /1 leak/);
    await code.discard();
  });
});
