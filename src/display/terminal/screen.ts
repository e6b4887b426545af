// What is on the screen, and what to write when something happens. Nothing here touches the system.
//
// Bars are drawn in place while we are alone. From the moment that another program writes, they are pinned until they
// close. Where they can't be pinned, they start again below that program's text.

import { type Cursor, cursorAfter, toLineStart } from "./cursor.js";
import { drawInPlace, eraseEcho, eraseResized, type Picture, type Rows, type Traits } from "./in-place.js";
import { drawPinned, LEAST_PINNED_WINDOW, unpin } from "./pinned.js";

export interface ScreenState {
  /** The window's size; 0 if it is unknown. */
  columns: number;
  height: number;
  /** The bars' rows that are on the screen and still ours to change. */
  rows: Rows;
  /** Whether they are on the bottom rows. With no rows, what is left of earlier ones may still be there. */
  isPinned: boolean;
  /** Where the text ends. Bars that are drawn in place start there. */
  cursor: Cursor;
  /** Whether another program writes here, so that the bars are to be pinned. */
  hasCompany: boolean;
  /** Whether anything may have happened to the screen since the last frame. */
  isDisturbed: boolean;
}

export type ScreenEvent =
  /** `wantsPin` pins the bars even while we are alone. */
  | ({ kind: "frame"; wantsPin: boolean } & Picture)
  /** Our own text is about to be written. */
  | { kind: "make room" }
  /** It has been written. */
  | { kind: "our text"; text: string }
  /** Another program has written. */
  | { kind: "other text"; mayPin: boolean }
  /** Another program is going to write. */
  | { kind: "company" }
  /** The terminal may have echoed a control key. */
  | { kind: "echo" }
  | { kind: "resize"; columns: number; height: number }
  /** The bars leave the whole window to someone else, until the next frame. */
  | { kind: "suspend" }
  /** The last bar has closed, or we are no longer in the foreground. */
  | { kind: "alone" };

export interface Step {
  state: ScreenState;
  text: string;
}

/** The state of a terminal on which anything may have happened. */
export const UNKNOWN_SCREEN: ScreenState = {
  columns: 0,
  height: 0,
  rows: [],
  isPinned: false,
  cursor: "unknown",
  hasCompany: false,
  isDisturbed: true,
};

const NOTHING: Picture = { live: [], finished: [] };
/** Escapes that erase the rows below, or reset the scroll region. */
const REACHES_PINNED_ROWS = /\x1b(?:c|\[[\d;]*[Jr])/;

export function step(state: ScreenState, event: ScreenEvent, traits: Traits): Step {
  switch (event.kind) {
    case "frame":
      return frame(state, event, pins(state, event.wantsPin) && event.live.length > 0, traits);
    case "make room":
      return state.isPinned ? { state, text: "" } : erase(state, traits);
    case "our text": {
      const isDisturbed = state.isDisturbed || (state.isPinned && REACHES_PINNED_ROWS.test(event.text));
      return { state: { ...state, cursor: cursorAfter(state.cursor, event.text), isDisturbed }, text: "" };
    }
    case "other text": {
      // Rows that were drawn in place are now above that text, and going up to rewrite them would destroy it.
      const rows = state.isPinned ? state.rows : [];
      const hasCompany = state.hasCompany || (event.mayPin && state.rows.length > 0);
      return { state: { ...state, rows, hasCompany, cursor: "unknown", isDisturbed: true }, text: "" };
    }
    case "company":
    case "alone":
      return { state: { ...state, hasCompany: event.kind === "company" }, text: "" };
    case "echo":
      return { state, text: state.isPinned ? "" : eraseEcho(traits, state.rows, state.columns) };
    case "resize":
      return resize(state, event, traits);
    case "suspend":
      return erase(state, traits);
  }
}

/** Whether the next frame's bars are pinned. */
export function pins({ height, hasCompany }: Pick<ScreenState, "height" | "hasCompany">, wantsPin: boolean): boolean {
  return height >= LEAST_PINNED_WINDOW && (wantsPin || hasCompany);
}

function frame(state: ScreenState, { live, finished }: Picture, isPinned: boolean, traits: Traits): Step {
  const { columns, height, rows } = state;
  const keepsRegion = isPinned && state.isPinned && rows.length === live.length;
  if (keepsRegion && !state.isDisturbed && finished.length === 0 && live.every((row, at) => row === rows[at]))
    return { state, text: "" };

  const inPlace = isPinned ? [] : live;
  const oldInPlace = state.isPinned ? [] : rows;
  // Where the top row is another program's, the cursor is by convention on it.
  const needsRow = finished.length > 0 || (inPlace.length > 0 && !inPlace.includes(null));
  const text =
    (state.isPinned && !keepsRegion ? unpin(traits) : "") +
    (needsRow && oldInPlace.length === 0 ? toLineStart(state.cursor, columns) : "") +
    drawInPlace(traits, oldInPlace, { live: inPlace, finished }, columns) +
    (isPinned ? drawPinned(traits, live, columns, height) : "");
  const cursor = needsRow ? "line start" : state.cursor;
  const isDisturbed = state.isDisturbed && live.length === 0;
  return { state: { columns, height, rows: live, isPinned, cursor, hasCompany: state.hasCompany, isDisturbed }, text };
}

/** A program that leaves its alternate screen brings old pinned rows back, so `isPinned` stays until the next frame. */
function erase(state: ScreenState, traits: Traits): Step {
  if (state.rows.length === 0) return { state, text: "" };
  const text = state.isPinned ? unpin(traits) : drawInPlace(traits, state.rows, NOTHING, state.columns);
  return { state: { ...state, rows: [] }, text };
}

function resize(
  state: ScreenState,
  { columns, height }: Pick<ScreenState, "columns" | "height">,
  traits: Traits,
): Step {
  const resized = { ...state, columns, height };
  if (state.isPinned) return erase(resized, traits);
  if (state.rows.length === 0 || columns === state.columns || !traits.isTTY) return { state: resized, text: "" };
  return { state: { ...resized, rows: [] }, text: eraseResized(traits, state.rows, state.columns, columns) };
}
