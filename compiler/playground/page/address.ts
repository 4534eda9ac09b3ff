// Keeps the program in the address, so that Reload, Back and Forward lose nothing.

import { fromFragment, toFragment } from "./link.ts";
import type { Call } from "./protocol.ts";

/** Browsers limit how often the address may change. */
const PAUSE_MS = 500;

/** The key of a draft: what has been typed in one entry of the history, and has yet to reach its address. */
function draftKey(): string {
  if (typeof history.state !== "string") history.replaceState(`draft ${Date.now()} ${Math.random()}`, "");
  return history.state;
}

/** Storage may be full or turned off, and an address too long. Each is then of no help, but does no harm. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export class Address {
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** `onVisit` is given the program of the entry that Back, Forward or a pasted link leads to. */
  constructor(onVisit: (program: Call) => void) {
    addEventListener("popstate", () => {
      clearTimeout(this.timer);
      const program = this.program;
      if (program) onVisit(program);
    });
  }

  get program(): Call | undefined {
    return fromFragment(attempt(() => sessionStorage.getItem(draftKey())) ?? location.hash);
  }

  keep(program: Call): void {
    attempt(() => sessionStorage.setItem(draftKey(), toFragment(program)));
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.show(program), PAUSE_MS);
  }

  /** Puts `program` in the address at once. */
  show(program: Call): void {
    clearTimeout(this.timer);
    attempt(() => {
      history.replaceState(draftKey(), "", toFragment(program));
      sessionStorage.removeItem(draftKey());
    });
  }

  /** Goes on to `next`, and leaves `current` for Back to find. */
  move(current: Call, next: Call): void {
    this.show(current);
    history.pushState(null, "", toFragment(next));
  }
}
