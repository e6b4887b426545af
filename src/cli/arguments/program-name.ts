// A command's default label. It goes into logs, records and chats, so it must never hold an argument.
import { basename } from "node:path";
import { shellLineIn, shellTokens } from "../../text/shell-line.js";
import type { Facts } from "./facts.js";

const LONGEST_NAME = 40;
/** Programs that only start another. */
const WRAPPERS = new Set(
  `env sudo doas runuser setpriv nice ionice chrt taskset nohup setsid stdbuf unbuffer time timeout flock chronic
  caffeinate systemd-inhibit busybox`.split(/\s+/),
);
/** The shell's own words that a command may follow. */
const KEYWORDS = new Set("exec command time if then else elif do while until ! {".split(" "));
/** A user or a variable may have the name of a program, as in `sudo -u mysql`. */
const TAKES_A_NAME = /^-[a-z]*[ug]$|^--(?:user|group|unset|reuid|regid)$/i;

/** The program that does the work, seen through `env`, `sudo`, `sh -c` and their like. */
export function programName(command: readonly string[], facts: Facts): string {
  // A first word that is no program may be a whole line in quotes, or a variable's assignment.
  const name = innerProgram(command, facts) ?? basename(command[0]?.split(/[\s=]/)[0] ?? "");
  return name.slice(0, LONGEST_NAME);
}

/** undefined if the first word is no program. */
function innerProgram(command: readonly string[], facts: Facts): string | undefined {
  const [word = ""] = command;
  if (!facts.isProgram(word)) return undefined;
  const name = basename(word);
  const line = shellLineIn(command);
  if (line !== undefined) return firstOf(simpleCommands(line), facts) ?? name;
  if (!WRAPPERS.has(name)) return name;
  const at = command.findIndex(
    (each, index) => index > 0 && !TAKES_A_NAME.test(command[index - 1] ?? "") && facts.isProgram(each),
  );
  return at < 0 ? name : innerProgram(command.slice(at), facts);
}

function firstOf(commands: readonly string[][], facts: Facts): string | undefined {
  const command = commands.find(([word = ""]) => facts.isProgram(word));
  return command && innerProgram(command, facts);
}

/** The words of each command in a shell's line, without assignments, keywords, redirections and outer quotes. */
function simpleCommands(line: string): string[][] {
  const commands: string[][] = [[]];
  let isRedirected = false;
  for (const { text, isOperator } of shellTokens(line)) {
    const words = commands.at(-1) ?? [];
    const isPrefix = words.length === 0 && (KEYWORDS.has(text) || /^\w+=/.test(text));
    if (isOperator && !/[<>]/.test(text)) commands.push([]);
    else if (!isOperator && !isRedirected && !isPrefix) words.push(text.replace(/^(['"])(.*)\1$/s, "$2"));
    isRedirected = isOperator && /[<>]/.test(text);
  }
  return commands;
}
