import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { describe, it } from "node:test";
import { modelsIn, PROJECT, SAMPLES } from "../../scripts/project";
import { given, scratchFolder, tool } from "../support/tools";
import { GRAMMAR, NAMES, serverNames, textMateTokens, treeSitterTokens, type Token } from "./highlighters";

const MODELS = [GRAMMAR, SAMPLES].flatMap((folder) => modelsIn(folder).map((file) => path.join(folder, file)));

const spelt = (tokens: Token[]): string[] =>
  tokens.map(({ line, column, text, kind }) => `${line + 1}:${column + 1} ${kind} ${text}`);
const isName = (token: Token): boolean => NAMES.some(({ kind }) => kind === token.kind);

/** The kinds that only the compiler can tell from another, since they stand in the same places. */
const LOOKS_LIKE: Record<string, string> = { symbol: "event", language: "event", constant: "variable" };
const syntactic = (token: Token): Token => ({ ...token, kind: LOOKS_LIKE[token.kind] ?? token.kind });

describe("both grammars", () => {
  for (const file of MODELS) {
    it(`read ${path.relative(PROJECT, file)} as the real parser does`, async () => {
      const [textMate, treeSitter] = [await textMateTokens(file), treeSitterTokens(file)];
      const names = spelt((await serverNames(file)).map(syntactic));
      assert.notEqual(names.length, 0);
      assert.deepEqual(spelt(textMate.filter(isName).map(syntactic)), names);
      assert.deepEqual(spelt(treeSitter.filter(isName).map(syntactic)), names);

      // Brackets aside, which VS Code colours itself, they agree on every token and leave nothing out.
      const coloured = (tokens: Token[]): string[] => spelt(tokens.filter(({ text }) => !"()[]".includes(text)));
      assert.deepEqual(coloured(textMate), coloured(treeSitter));
      const letters = (text: string): string => text.replace(/\s/g, "");
      assert.equal(letters(treeSitter.map(({ text }) => text).join("")), letters(readFileSync(file, "utf8")));
    });
  }
});

/** The text without one token, and with it twice, for each token of the first statement of each shape. */
function* typos(file: string, shapes: Set<string>): Generator<{ text: string; note: string }> {
  const lines = readFileSync(file, "utf8").split("\n");
  const tokens = treeSitterTokens(file).filter(({ kind }) => kind !== "comment");
  for (const [line, source] of lines.entries()) {
    const onLine = tokens.filter((token) => token.line === line);
    const shape = onLine.map((token) => (isName(token) ? "name" : token.text)).join(" ");
    if (shapes.has(shape)) continue;
    shapes.add(shape);
    for (const { column, text } of onLine) {
      for (const replacement of [" ", `${text} ${text}`]) {
        const note = source.slice(0, column) + replacement + source.slice(column + text.length);
        yield { text: lines.with(line, note).join("\n"), note };
      }
    }
  }
}

it("tree-sitter refuses a typo if and only if the real parser does", () => {
  const folder = scratchFolder();
  const shapes = new Set<string>();
  const cases = MODELS.flatMap((file) => [...typos(file, shapes)]).map(({ text, note }, index) => {
    const file = path.join(folder, `${index}.des`);
    writeFileSync(file, text);
    return { file, note };
  });
  const files = cases.map(({ file }) => file);
  const options = { cwd: path.join(GRAMMAR, "tree-sitter"), encoding: "utf8", maxBuffer: Infinity } as const;
  const parsed = spawnSync(tool("tree-sitter/bin/tree-sitter"), ["parse", ...files], options).stdout;
  // A name that tree-sitter had to make up shows only as a node of no width.
  const faulty = parsed.split(/^(?=\()/m).map((tree) => /ERROR|MISSING|(\[\d+, \d+\]) - \1/.test(tree));
  assert.equal(faulty.length, files.length);
  const checked = spawnSync(given("DESC_BINARY"), ["check", "--format", "json", ...files], options).stdout;
  const report = JSON.parse(checked) as { files: { path: string; diagnostics: { code: string }[] }[] };
  const refused = new Set(
    report.files
      .filter(({ diagnostics }) => diagnostics.some(({ code }) => code === "syntax"))
      .map((file) => path.resolve(options.cwd, file.path)),
  );

  assert.ok(refused.size > 100 && refused.size < cases.length, `${refused.size} of ${cases.length} refused`);
  const disputed = cases.filter(({ file }, index) => faulty[index] !== refused.has(file));
  assert.deepEqual(
    disputed.map(({ file, note }) => `${refused.has(file) ? "desc" : "tree-sitter"} alone refuses: ${note}`),
    [],
  );
});
