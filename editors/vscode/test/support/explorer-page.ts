import type { FrameLocator, Locator } from "playwright-core";
import type { Workbench } from "./workbench";

/** The leak explorer, inside its webview. */
export class ExplorerPage {
  constructor(private readonly workbench: Workbench) {}

  get frame(): FrameLocator {
    return this.workbench.page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
  }

  get narration(): Locator {
    return this.frame.locator(".narration");
  }

  get conclusion(): Locator {
    return this.frame.locator(".conclusion");
  }

  pane(title: string): Locator {
    return this.frame.getByRole("region", { name: title, exact: true });
  }

  /** The writing on the nodes or labels that a selector picks. */
  writing(title: string, selector: string): Locator {
    return this.pane(title).locator(`${selector} > text`);
  }

  button(name: string): Locator {
    return this.frame.getByRole("button", { name, exact: true });
  }

  async openFromLens(): Promise<void> {
    await this.workbench.editor
      .locator(".codelens-decoration a", { hasText: /show the leak/i })
      .first()
      .click();
    await this.drawn();
  }

  async openFromPalette(): Promise<void> {
    await this.workbench.run("desc: Open the Leak Explorer");
    await this.drawn();
  }

  async drawn(): Promise<void> {
    await this.frame.locator(".node").first().waitFor();
    await this.frame.locator('[aria-busy="true"]').first().waitFor({ state: "detached" });
  }
}
