import { bashCompletion, fishCompletion, zshCompletion } from "./completions.js";
import { manPage } from "./man-page.js";

/** Each generated file's path and text. */
export function generatedFiles(): Record<string, string> {
  return {
    "man/tqdm.1": manPage(),
    "completions/tqdm.bash": bashCompletion(),
    "completions/_tqdm": zshCompletion(),
    "completions/tqdm.fish": fishCompletion(),
  };
}
