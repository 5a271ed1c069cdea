import type { LayoutReply, Outline } from "./geometry";

/** The text of `worker.ts`, put here by the bundler: a webview may start a worker only from a blob. */
declare const WORKER_SOURCE: string;

const MOST_KEPT = 64;

/** By outline, so that automata of one shape, and an edit that changes no shape, need no new layout. */
const kept = new Map<string, LayoutReply>();
let worker: Worker | undefined;
let queue = Promise.resolve();

function ask(outline: Outline): Promise<LayoutReply> {
  const graphviz = (worker ??= new Worker(URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }))));
  return new Promise((resolve) => {
    graphviz.onmessage = ({ data }: MessageEvent<LayoutReply>) => resolve(data);
    graphviz.onerror = ({ message }) => resolve({ error: message });
    graphviz.postMessage(outline);
  });
}

/** Graphs take turns. One that is no longer wanted gets no answer. */
export function layOut(outline: Outline, isWanted: () => boolean, answer: (reply: LayoutReply) => void): void {
  const turn = async (): Promise<void> => {
    if (!isWanted()) return;
    const key = JSON.stringify(outline);
    const reply = kept.get(key) ?? (await ask(outline));
    if (kept.size >= MOST_KEPT) kept.clear();
    kept.set(key, reply);
    if (isWanted()) answer(reply);
  };
  queue = queue.then(turn).catch(reportError);
}
