import type { Script } from "node:vm";

const ACTION = "tqdm.match";
let call: Script | undefined;

/** The names of a pattern's groups. */
export function groupsOf(pattern: RegExp): string[] {
  // With an empty alternative it matches anything, and a match lists every group.
  return Object.keys(new RegExp(`|${pattern.source}`, pattern.flags).exec("")?.groups ?? {});
}

/** The same pattern with its groups unnamed, which halves the cost of a match, and the number that each name has. */
export function numbered(pattern: RegExp): { pattern: RegExp; numbers: ReadonlyMap<string, number[]> } {
  const numbers = new Map<string, number[]>();
  let count = 0;
  // Escapes and classes are matched only to be skipped.
  const source = pattern.source.replace(/\\.|\[(?:\\.|[^\]\\])*\]|\((?:\?<([^=!>]+)>|(?!\?))/gs, (token, name) => {
    if (!token.startsWith("(")) return token;
    count++;
    if (name) numbers.set(name, [...(numbers.get(name) ?? []), count]);
    return "(";
  });
  const refersToNames = pattern.source.includes("\\k<");
  return { pattern: refersToNames ? pattern : new RegExp(source, pattern.flags), numbers };
}

/** Returns false if the action had to be interrupted. A script's timeout is the only way to end a runaway match. */
export function runWithin(ms: number, action: () => void): boolean {
  const vm = require("node:vm") as typeof import("node:vm");
  call ??= new vm.Script(`globalThis[Symbol.for("${ACTION}")]()`);
  Reflect.set(globalThis, Symbol.for(ACTION), action);
  try {
    call.runInThisContext({ timeout: ms });
    return true;
  } catch {
    return false;
  }
}
