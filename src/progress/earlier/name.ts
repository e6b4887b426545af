/** With every byte escaped, a name of this many still makes a file name that any system takes. */
export const LONGEST_NAME_BYTES = 80;

/** Anything that could be part of a path is escaped as in a URL, and so are the names of Windows' devices. */
export function fileNameOf(name: string): string {
  const escaped = encodeURIComponent(name.toWellFormed()).replace(
    /[!'()*~]|^\.|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))./gi,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return `${escaped}.json`;
}

export function isValidName(name: string): boolean {
  return name !== "" && encodeURIComponent(name.toWellFormed()).replace(/%../g, "%").length <= LONGEST_NAME_BYTES;
}

/** A valid name for any text. One that is too long keeps its start, and ends in a checksum of the whole. */
export function shortenedName(text: string): string {
  if (isValidName(text)) return text;
  const characters = [...text];
  const checksum = characters.reduce((sum, each) => (Math.imul(sum, 31) + (each.codePointAt(0) ?? 0)) >>> 0, 0);
  return `${characters.slice(0, 16).join("")}-${checksum.toString(16)}`;
}
