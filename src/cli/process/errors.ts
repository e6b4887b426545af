import { getSystemErrorMap } from "node:util";
import { systemCodeOf } from "../../system/error-code.js";
import { escapeControls } from "../../text/escape.js";

const ADVICE: Readonly<Record<string, string>> = {
  EISDIR: "it is a directory; to copy one, use tar -cf - DIR | tqdm",
  ENOSPC: "no space left on the device; free some, or write elsewhere",
  EDQUOT: "the disk quota is used up; free some space, or write elsewhere",
  ESTALE: "the network file system has lost the file; mount it anew, and try again",
  ENOENT: "there is no such file or directory; check the path",
  EACCES: "permission denied; check its owner and mode",
  ELOOP: "its symbolic links form a loop; check where they lead",
  EBADF: "it isn't open for that; check the redirection",
};

/** A system error or its code, in words. */
export function describeError(error: unknown): string {
  const code = typeof error === "string" ? error : systemCodeOf(error);
  const known = [...getSystemErrorMap().values()].find(([name]) => name === code);
  return ADVICE[code ?? ""] ?? known?.[1] ?? escapeControls(error instanceof Error ? error.message : String(error));
}
