import { closeSync, fstatSync, open } from "node:fs";
import { promisify } from "node:util";
import type { Settings } from "../../options/table.js";
import { CopyError } from "../../pipe/copy/io.js";
import type { Pump } from "../../pipe/copy/pump.js";
import { isSameFile } from "../../system/file-identity.js";
import { rawPath } from "../../system/raw-path.js";
import { quote } from "../../text/escape.js";
import { describeError } from "../process/errors.js";
import type { StderrUi } from "../process/stderr-ui.js";

/** Joins the inputs like cat: one that fails is named, and the rest go on. Returns whether all were whole. */
export async function copyInputs(
  inputs: readonly string[],
  pump: Pump,
  ui: StderrUi,
  settings: Settings,
): Promise<boolean> {
  let isWhole = true;
  for (const input of inputs) {
    let fd = 0;
    try {
      // Not openSync: opening a named pipe waits for its writer.
      if (input !== "-") fd = await promisify(open)(rawPath(input), "r");
      if (isAlsoOutput(fd, settings)) throw new Error("it is also the output; write to another file");
      await pump.copy(fd);
    } catch (error) {
      if (error instanceof CopyError && error.side === "output") throw error;
      const cause =
        input.includes("\ufffd") && process.platform !== "linux"
          ? "Node can't name a file that isn't UTF-8; write tqdm < FILE"
          : describeError(error);
      ui.log("ERROR", `can't read ${input === "-" ? "the input" : quote(input, 200)}: ${cause}`);
      isWhole = false;
    } finally {
      if (fd !== 0) closeSync(fd);
    }
  }
  return isWhole;
}

/** Copying such a file would never end. */
export function isAlsoOutput(fd: number, settings: Settings): boolean {
  return (
    fstatSync(fd).isFile() && Boolean((!settings.null && isSameFile(fd, 1)) || (settings.tee && isSameFile(fd, 2)))
  );
}
