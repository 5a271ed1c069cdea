// What the extension declares, held against the real command.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { it } from "node:test";
import manifest from "../../package.json";
import { standaloneSamples } from "../../scripts/samples";
import snippets from "../../snippets.json";
import { given, scratchFolder } from "../support/tools";

function check(text: string): { output: string; status: number | null } {
  const cwd = scratchFolder();
  writeFileSync(path.join(cwd, "my model.des"), text);
  const { stdout, stderr, status } = spawnSync(given("DESC_BINARY"), ["check", "my model.des"], {
    cwd,
    encoding: "utf8",
  });
  return { output: stdout + stderr, status };
}

function problems(text: string): string[] {
  const [heading, place] = manifest.contributes.problemMatchers.flatMap(({ pattern }) =>
    pattern.map(({ regexp }) => new RegExp(regexp)),
  );
  const lines = check(text).output.split("\n");
  return lines.flatMap((line, index) => {
    const [what, where] = [heading?.exec(line), place?.exec(lines[index + 1] ?? "")];
    return what && where ? [[...what.slice(1, 3), ...where.slice(1)].join(" ")] : [];
  });
}

it("the problem matcher finds leaks, errors and warnings, and passes over an expected leak", () => {
  const model = "events a\ninitial p\np -a-> q\nsecret q\n";
  assert.deepEqual(problems(`${model}check cso`), ["error leak my model.des 5 1"]);
  assert.deepEqual(problems(`${model}p -b-> q\ncheck cso`), ["error undeclared-event my model.des 5 4"]);
  assert.deepEqual(problems(`${model}events b\ncheck cso expect leak`), ["warning unused-event my model.des 5 8"]);
});

it("every sample on offer says what it is, and checks out alone", () => {
  const samples = standaloneSamples();
  assert.ok(samples.some(({ name }) => name === "office"));
  for (const { name, summary, text } of samples) {
    assert.match(summary, /^[^/].{20}/, name);
    assert.equal(check(text).status, 0, name);
  }
});

it("the snippets expand to valid syntax, and the model to one that holds", () => {
  const expanded = ({ body }: { body: string | string[] }): string =>
    [body]
      .flat()
      .join("\n")
      .replace(/\$\{\d[:|](\w+)[^}]*\}|\$0/g, "$1");
  for (const snippet of Object.values(snippets)) assert.doesNotMatch(check(expanded(snippet)).output, /\[syntax\]/);
  assert.equal(check(expanded(snippets.Model)).status, 0);
});

it("VS Code, Neovim and Helix indent as the formatter does", () => {
  const input = "automaton A {\ninitial p\n}\n";
  const { stdout } = spawnSync(given("DESC_BINARY"), ["fmt", "-"], { input, encoding: "utf8" });
  const width = stdout.split("\n")[1]?.indexOf("initial");
  const setUp = (file: string): string => readFileSync(path.join(__dirname, "../../..", file), "utf8");
  assert.equal(manifest.contributes.configurationDefaults["[des]"]["editor.tabSize"], width);
  assert.match(setUp("neovim/ftplugin/des.lua"), new RegExp(`shiftwidth = ${width}\n`));
  assert.match(setUp("helix/languages.toml"), new RegExp(`unit = " {${width}}"`));
});
