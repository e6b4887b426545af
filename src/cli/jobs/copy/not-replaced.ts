import type { NotReplaced } from "../../../pipe/replace/replacement.js";
import { quote } from "../../../text/escape.js";
import { describeError } from "../../process/errors.js";

/** The one line that says why `--output` was not replaced, and where the data is. undefined if there is nothing to add. */
export function describeNotReplaced(path: string, { cause, keptIn, isDamaged }: NotReplaced): string | undefined {
  const file = quote(path, 200);
  const kept = keptIn === undefined ? undefined : quote(keptIn, 200);
  const data = kept ? `; what arrived is in ${kept}` : "";
  if (cause === "incomplete") return kept && `${file} is not replaced${data}`;
  if (cause === "changed")
    return `${file} changed while the job ran, so it is not replaced${data || "; if the command writes that file itself, leave out --output"}`;
  if (isDamaged && kept)
    return `${file} is only partly written: ${describeError(cause)}; all the new data is in ${kept}`;
  return `${file} is not replaced: ${describeError(cause)}${data}`;
}
