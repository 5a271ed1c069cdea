import type { Status } from "./protocol";

/** How the status item shows a model. Each state has its own icon and word, so none rests on colour. */
export interface Summary {
  text: string;
  /** What a click does. */
  action: string;
  command: string;
  severity?: "error" | "warning";
}

const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? "" : "s"}`;

/** With no status, the server has not yet spoken of the present text. */
export function summarise(status: Pick<Status, "state" | "checks"> | undefined): Summary {
  const explore = { action: "Open the leak explorer", command: "desc.showLeak" };
  const again = { action: "Run the checks again", command: "desc.runChecks" };
  const checks = status?.checks ?? [];
  const leaks = checks.filter((check) => check.verdict === "leak");
  switch (status?.state) {
    case undefined:
    case "running": {
      const done = checks.filter((check) => check.verdict !== "running").length;
      const progress = checks.length > 1 ? ` ${done}/${checks.length}` : "";
      return { text: `$(loading~spin) checking${progress}`, action: "Stop the checks", command: "desc.stopChecks" };
    }
    case "opaque": {
      const opaque = `$(shield) opaque${checks.every(({ proved }) => proved) ? ", proved" : ""}`;
      return { ...explore, text: leaks.length === 0 ? opaque : `$(check) ${count(leaks.length, "expected leak")}` };
    }
    case "leak": {
      const unexpected = leaks.filter((check) => !check.expected).length;
      const text = unexpected > 0 ? `$(eye) ${count(unexpected, "leak")}` : "$(error) expected a leak";
      return { ...explore, text, severity: "error" };
    }
    case "unknown":
      return {
        text: "$(question) unknown",
        action: "Raise the limits",
        command: "desc.openLimits",
        severity: "warning",
      };
    case "stopped":
      return { ...again, text: "$(debug-pause) stopped" };
    case "error":
      return {
        text: "$(circle-slash) not checked",
        action: "Show the errors in the text",
        command: "workbench.actions.view.problems",
      };
    case "none":
      return { ...explore, text: "$(circle-large-outline) no check" };
  }
}
