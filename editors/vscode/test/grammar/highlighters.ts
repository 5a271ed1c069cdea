// Three readings of a model, each as the kind of every token that it marks.

import { execFileSync, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import * as path from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-jsonrpc/node";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";
import { PROJECT } from "../../scripts/project";
import { given, tool } from "../support/tools";

export const GRAMMAR = path.join(PROJECT, "grammar");

/** The line and the column count from 0, the column in UTF-16 units. */
export interface Token {
  line: number;
  column: number;
  text: string;
  kind: string;
}

/** Each kind of name, as the server's semantic tokens, TextMate and tree-sitter call it. */
export const NAMES = [
  { kind: "state", server: "variable", scope: "variable.other.state", capture: "variable" },
  { kind: "event", server: "event", scope: "entity.name.function", capture: "function" },
  { kind: "symbol", server: "enumMember", scope: "variable.other.enummember", capture: "constant" },
  { kind: "automaton", server: "namespace", scope: "entity.name.namespace", capture: "namespace" },
  { kind: "language", server: "class", scope: "entity.name.class", capture: "type" },
  { kind: "intruder", server: "parameter", scope: "variable.parameter", capture: "variable.parameter" },
  { kind: "variable", server: "property", scope: "variable.other.property", capture: "variable.member" },
  { kind: "constant", server: "macro", scope: "variable.other.property", capture: "variable.member" },
];

/** All else is a comment, a path, or the language's own words and signs. */
const otherKind = (name: string): string => /^(comment|string)/.exec(name)?.[0] ?? "syntax";

const linesOf = (file: string): string[] => readFileSync(file, "utf8").split(/\r?\n/);

const oniguruma = loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({
  createOnigScanner: (patterns: string[]) => new OnigScanner(patterns),
  createOnigString: (text: string) => new OnigString(text),
}));

export async function textMateTokens(file: string): Promise<Token[]> {
  const source = path.join(GRAMMAR, "des.tmLanguage.json");
  const loadGrammar = (): Promise<ReturnType<typeof parseRawGrammar>> =>
    Promise.resolve(parseRawGrammar(readFileSync(source, "utf8"), source));
  const grammar = await new Registry({ onigLib: oniguruma, loadGrammar }).loadGrammar("source.des");
  if (!grammar) throw new Error(`${source} is no grammar`);
  let stack = INITIAL;
  return linesOf(file).flatMap((text, line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(text, stack);
    stack = ruleStack;
    return tokens.flatMap(({ startIndex, endIndex, scopes }) => {
      const scope = scopes.slice(1).at(-1);
      if (scope === undefined) return [];
      const kind = NAMES.find((name) => scope.startsWith(name.scope))?.kind ?? otherKind(scope);
      return [{ line, column: startIndex, text: text.slice(startIndex, endIndex), kind }];
    });
  });
}

function treeSitter(...parameters: string[]): string {
  const options = {
    cwd: path.join(GRAMMAR, "tree-sitter"),
    encoding: "utf8",
    stdio: "pipe",
    maxBuffer: Infinity,
  } as const;
  return execFileSync(tool("tree-sitter/bin/tree-sitter"), parameters, options);
}

export function treeSitterTokens(file: string): Token[] {
  const lines = linesOf(file);
  const output = treeSitter("query", "--captures", "queries/highlights.scm", file);
  const captures = output.matchAll(/capture: \d+ - ([\w.]+), start: \((\d+), (\d+)\), end: \(\d+, (\d+)\)/g);
  return Array.from(captures, ([, capture = "", line, start, end]) => {
    const bytes = Buffer.from(lines[Number(line)] ?? "");
    return {
      line: Number(line),
      column: bytes.toString("utf8", 0, Number(start)).length,
      text: bytes.toString("utf8", Number(start), Number(end)),
      kind: NAMES.find((name) => name.capture === capture)?.kind ?? otherKind(capture),
    };
  });
}

/** The names that the real lexer, parser and compiler find, through the server's semantic tokens. */
export async function serverNames(file: string): Promise<Token[]> {
  const child = spawn(given("DESC_BINARY"), ["lsp"]);
  const server = createMessageConnection(new StreamMessageReader(child.stdout), new StreamMessageWriter(child.stdin));
  server.onRequest(() => null);
  server.listen();
  try {
    const { capabilities } = await server.sendRequest<{
      capabilities: { semanticTokensProvider: { legend: { tokenTypes: string[] } } };
    }>("initialize", { capabilities: {} });
    const { tokenTypes } = capabilities.semanticTokensProvider.legend;
    const textDocument = {
      uri: pathToFileURL(file).href,
      languageId: "des",
      version: 1,
      text: readFileSync(file, "utf8"),
    };
    await server.sendNotification("initialized", {});
    await server.sendNotification("textDocument/didOpen", { textDocument });
    const { data } = await server.sendRequest<{ data: number[] }>("textDocument/semanticTokens/full", { textDocument });
    return decode(data, tokenTypes, linesOf(file));
  } finally {
    server.dispose();
    child.kill();
  }
}

function decode(data: number[], types: string[], lines: string[]): Token[] {
  const tokens: Token[] = [];
  let [line, column] = [0, 0];
  for (let at = 0; at < data.length; at += 5) {
    const [down = 0, across = 0, length = 0, type = 0] = data.slice(at, at + 5);
    [line, column] = [line + down, down === 0 ? column + across : across];
    const kind = NAMES.find((name) => name.server === types[type])?.kind;
    if (kind) tokens.push({ line, column, kind, text: lines[line]?.slice(column, column + length) ?? "" });
  }
  return tokens;
}
