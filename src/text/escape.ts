// Colour codes come first so that they match whole. The rest moves the cursor, starts a command or reorders the line.
const ACTIVE = /\x1b\[[\d;:]*m|[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;
const NAMES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Spells out control characters (`\n`, `\x1b`), so that text can't drive a terminal. Colour codes stay. */
export function escapeKeepingColour(text: string): string {
  return text.replace(ACTIVE, (found) => (found.length > 1 ? found : spell(found)));
}

/** `escapeKeepingColour` for text from outside, which may not even set a colour. */
export function escapeControls(text: string): string {
  return escapeKeepingColour(text).replaceAll("\x1b", spell("\x1b"));
}

/** Someone's text, made short and safe to name in a message. */
export function quote(text: string, limit = 60): string {
  return `"${escapeControls(text.slice(0, limit))}${text.length > limit ? "..." : ""}"`;
}

function spell(character: string): string {
  const hex = character.charCodeAt(0).toString(16).padStart(2, "0");
  return NAMES[character] ?? `\\${hex.length > 2 ? "u" : "x"}${hex}`;
}
