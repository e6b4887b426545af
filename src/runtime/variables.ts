import { checkOptions } from "../options/check.js";
import type { TqdmOptions } from "../options/library-options.js";
import { parseOption, readVariables } from "../options/read.js";
import { LIBRARY_RULES, type OptionName } from "../options/table.js";
import { processState } from "./process-state.js";

/** The options, with `TQDM_*` variables for those left out. A bad variable is only a warning, since it isn't the program's mistake. */
export function withVariables<Options extends TqdmOptions>(options: Options): Options {
  const merged = { ...options } as Record<string, unknown>;
  // The option says that bytes are counted. The variable only says how to show the bars that do count them.
  if (options.byteUnits) merged.unit ??= "B";
  const env = globalThis.process?.env ?? {};
  const divisor = options.unitDivisor ?? (Number(env.TQDM_UNIT_DIVISOR) || 1000);
  for (const [key, given] of Object.entries(readVariables(env))) {
    const name = key as OptionName;
    if (!LIBRARY_RULES.has(name) || merged[name] !== undefined) continue;
    try {
      const value = parseOption(name, given, divisor);
      checkOptions({ fields: options.fields, [name]: value });
      merged[name] = value;
    } catch (error) {
      processState.warnOnce(
        `ignoring ${given.source}: ${(error as Error).message.replace(given.source, "it").replace(/^tqdm: /, "")}`,
      );
    }
  }
  return merged as Options;
}
