// Which library is in use, and how. Each Worker has a state of its own.

import { type Library, openLibrary } from "./library.ts";
import { ISAS, Slot, slots } from "./symbols.ts";

interface State {
  /** Returns the path of a library to load in place of this copy's own, or throws why it cannot. */
  locate: (() => string | URL) | undefined;
  /** The library; or why there is none; or undefined before the first need. */
  loaded: Library | string | undefined;
  /** Whether `configure` has turned the library off. */
  disabled: boolean;
  /** The limit set by `configure`. */
  threads: number | undefined;
}

export const state: State = {
  locate: undefined,
  loaded: undefined,
  disabled: false,
  threads: undefined,
};

/** Makes a library the one in use, on its best instruction set. */
export function adopt(library: Library): void {
  state.loaded = library;
  slots[Slot.Isa] = ISAS.indexOf(library.isas.at(-1)!);
  slots[Slot.Threads] = state.threads ?? library.processors;
}

function loadOnFirstNeed(): void {
  try {
    adopt(openLibrary(state.locate));
  } catch (error) {
    state.loaded = (error as Error).message;
  }
}

/** The library that calls should go to, if any. */
export function activeLibrary(): Library | undefined {
  if (state.disabled) return undefined;
  if (state.loaded === undefined) loadOnFirstNeed();
  return typeof state.loaded === "object" ? state.loaded : undefined;
}

/** Looks for the library elsewhere from now on, unless one is loaded already. */
export function locateWith(locate: () => string | URL): void {
  state.locate = locate;
  if (typeof state.loaded === "string") state.loaded = undefined;
}
