// What tqdm prints about itself.
import { isTerminal, TerminalSize } from "../system/terminal.js";
import { helpText, summaryText } from "./arguments/help.js";
import { ownPackage } from "./own-files.js";

export async function help(kind: "help" | "summary"): Promise<string> {
  const { name, version } = await ownPackage();
  const columns = Math.min((isTerminal(1) && new TerminalSize(1).columns) || 80, 120);
  return `${kind === "help" ? helpText(columns) : summaryText()}This is ${name} ${version}.\n`;
}

export async function version(): Promise<string> {
  return `${(await ownPackage()).version}\n`;
}
