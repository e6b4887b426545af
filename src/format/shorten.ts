import { closeColour } from "../text/colour.js";
import { escapeKeepingColour } from "../text/escape.js";
import { cutToWidth, textWidth } from "../text/width.js";
import type { MeterState, MeterStyle } from "./fields.js";
import { postfixText } from "./postfix.js";

/** The start of a text and an ellipsis, in this many columns if that is enough for the ellipsis. */
export function shortened(text: string, width: number, { ascii }: MeterStyle): string {
  const ellipsis = ascii === true ? "..." : "…";
  return closeColour(cutToWidth(text, Math.max(0, width - ellipsis.length))) + ellipsis;
}

/** Takes this many columns off the postfix, or all that it has. */
export function withShorterPostfix(state: MeterState, excess: number): MeterState {
  const text = escapeKeepingColour(postfixText(state));
  const width = textWidth(text) - excess;
  return { ...state, cutPostfix: width > "...".length ? shortened(text, width, state) : "" };
}

/** Takes this many columns off the description, if it has that many. */
export function withShorterDesc(state: MeterState, excess: number): MeterState {
  const desc = escapeKeepingColour(state.desc ?? "");
  const separator = desc.endsWith(": ") ? ": " : "";
  return { ...state, desc: desc && shortened(desc, textWidth(desc) - excess - separator.length, state) + separator };
}
