const BASIC = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];
export const COLOUR_NAMES = [...BASIC, "gray", ...BASIC.slice(1).map((name) => `bright_${name}`)];
const [FIRST_BASIC, FIRST_BRIGHT] = [30, 90];
const RESET = "\x1b[0m";
const COLOUR_CODES = /\x1b\[[\d;:]*m/g;

/** The escape that selects a named or `#rrggbb` colour, if it is one. */
export function colourCode(colour: string): string | undefined {
  // Other libraries write redBright, brightRed or bright-red, and gray is bright black.
  const spelt = colour.toLowerCase().replace(/^gr[ae]y$/, "brightblack");
  const name = spelt.replace(/^bright[_ -]?|[_ -]?bright$/, "");
  const index = BASIC.indexOf(name);
  if (index >= 0) return `\x1b[${(name === spelt ? FIRST_BASIC : FIRST_BRIGHT) + index}m`;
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
