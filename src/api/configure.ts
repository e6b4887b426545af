import { checkOption, checkValue, FLAG } from "../options/rules.js";
import { children } from "../runtime/children.js";

export interface Configuration {
  /**
   * false stops the library from noticing new worker threads and child processes, whose bars then draw by themselves.
   * Default: true, or TQDM_WATCH_CHILDREN.
   */
  watchChildren?: boolean | undefined;
}

/** Changes the settings that belong to the whole thread rather than to one bar. */
export function configure(configuration: Configuration): void {
  checkValue("the configuration", configuration, [
    "an object such as { watchChildren: false }",
    (value) =>
      typeof value === "object" && value !== null && Object.keys(value).every((key) => key === "watchChildren"),
  ]);
  const { watchChildren: isWanted } = configuration;
  checkOption("watchChildren", isWanted, FLAG);
  if (typeof isWanted === "boolean") children().watch(isWanted);
}
