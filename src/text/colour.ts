export const COLOUR_NAMES = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];
const RESET = "\x1b[0m";
const COLOUR_CODES = /\x1b\[[\d;:]*m/g;

/** The escape that selects a named or `#rrggbb` colour, if it is one. */
export function colourCode(colour: string): string | undefined {
  const index = COLOUR_NAMES.indexOf(colour.toLowerCase());
  if (index >= 0) return `\x1b[${30 + index}m`;
  if (!/^#[\da-f]{6}$/i.test(colour)) return undefined;
  const channels = [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
  return `\x1b[38;2;${channels.join(";")}m`;
}

export function paint(text: string, colour: string | null | undefined): string {
  const code = colour && colourCode(colour);
  return code ? code + text + RESET : text;
}

export function withoutColour(text: string): string {
  return text.replace(COLOUR_CODES, "");
}

/** Keeps a colour that the text left on from reaching what follows it. */
export function closeColour(text: string): string {
  return text.includes("\x1b[") && !text.endsWith(RESET) ? text + RESET : text;
}
