import { iconButton } from "./dom";

/** A button that gives an element the whole panel, and takes it back. The style sheet hides the rest. */
export function enlarger(element: () => HTMLElement): HTMLButtonElement {
  return iconButton("enlarge", "Take the whole panel, or give it back (Esc)", () =>
    element().classList.toggle("whole"),
  );
}

export function shrink(): void {
  document.querySelector(".whole")?.classList.remove("whole");
}
