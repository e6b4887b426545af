/** A system error's name, such as ENOSPC. Node 20 has none for some, such as EDQUOT, so those go by their number. */
export function systemCodeOf(error: unknown): string | undefined {
  const { code, errno } = error as NodeJS.ErrnoException;
  if (errno === undefined || !/^unknown/i.test(code ?? "")) return code;
  const numbers = (require("node:os") as typeof import("node:os")).constants.errno;
  return Object.entries(numbers).find(([, number]) => number === -errno)?.[0] ?? code;
}

/** For an error from a read or a write. */
export function codeOf(error: unknown): string {
  return systemCodeOf(error) ?? "EIO";
}
