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
