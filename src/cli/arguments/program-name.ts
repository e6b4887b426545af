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
  // flock's first operand is its lock.
  const start = name === "flock" ? command.findIndex((each, at) => at > 0 && !/^-|^[\d.]+$/.test(each)) + 1 : 1;
  const at = command.findIndex((each, index) => index >= start && !isOfWrapper(each, command[index - 1] ?? "", facts));
  return (at > 0 && innerProgram(command.slice(at), facts)) || name;
}

/** An option, its value, an assignment, or a number such as a time limit. */
function isOfWrapper(word: string, before: string, facts: Facts): boolean {
  if (/^-|^\w+=|^(?:0x[\da-f]+|\d[\d.,-]*[smhd]?)$/i.test(word) || TAKES_A_NAME.test(before)) return true;
  return /^--?[a-z][\w-]*$/i.test(before) && !facts.isProgram(word);
}

function firstOf(commands: readonly string[][], facts: Facts): string | undefined {
  const command = commands.find(([word = ""]) => facts.isProgram(word));
  return command && innerProgram(command, facts);
}

/** The words of each command in a shell's line, without substitutions, assignments, keywords, redirections and outer quotes. */
function simpleCommands(line: string): string[][] {
  const commands: string[][] = [[]];
  let isRedirected = false;
  for (const { text, isOperator } of shellTokens(line.replace(/\$\([^()]*\)/g, "$$_"))) {
    const words = commands.at(-1) ?? [];
    const isPrefix = words.length === 0 && (KEYWORDS.has(text) || /^\w+=/.test(text));
    if (isOperator && !/[<>]/.test(text)) commands.push([]);
    else if (!isOperator && !isRedirected && !isPrefix) words.push(text.replace(/^(['"])(.*)\1$/s, "$2"));
    isRedirected = isOperator && /[<>]/.test(text);
  }
  return commands;
}
