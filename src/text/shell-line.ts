// Reads just enough of a shell's line to find its programs and its pipes. It expands and runs nothing.

const SHELL = /(?:^|\/)(?:sh|bash|dash|ash|ksh|mksh|zsh)$/;
const TOKEN = /([|&;<>]+|[()\n`])|(?:'[^']*'?|"(?:[^"\\]|\\.)*"?|\\.?|[^\s|&;<>()`'"\\])+/gs;

export interface ShellToken {
  /** As typed, with its quotes. */
  text: string;
  isOperator: boolean;
}

/** The line that a command such as `sh -ec LINE` gives to a shell. */
export function shellLineIn(command: readonly string[]): string | undefined {
  if (!SHELL.test(command[0] ?? "")) return undefined;
  let hasLine = false;
  for (let at = 1; at < command.length; at++) {
    const word = command[at] ?? "";
    if (!/^[-+]/.test(word)) return hasLine ? word : undefined;
    if (/^-[a-z]*c/i.test(word)) hasLine = true;
    // As in `-o pipefail`.
    if (/^[-+][a-z]*o$/i.test(word)) at++;
  }
  return undefined;
}

export function shellTokens(line: string): ShellToken[] {
  return Array.from(line.matchAll(TOKEN), ([text, operator]) => ({ text, isOperator: operator !== undefined }));
}
