// Checks for values that a program hands to the library.
import { valueText } from "../format/postfix.js";
import { quote } from "../text/escape.js";

/** What a value must be, and the test for it. */
export type Rule = readonly [expected: string, accepts: (value: unknown) => boolean];

export const TEXT = ofType("string");
export const FLAG = ofType("boolean");
export const CALLBACK = ofType("function");
export const FINITE = numberRule("a finite number", Number.isFinite);
export const NUMBER = numberRule("a number", (value) => !Number.isNaN(value));
export const SECONDS = numberRule("a number of seconds, 0 or more", (value) => value >= 0);
export const POSITIVE = numberRule("a number above 0", (value) => value > 0 && value < Infinity);
export const AT_LEAST_ONE = numberRule("a whole number, 1 or more", (n) => n >= 1 && Math.floor(n) === n);
export const SIGNAL = withMethod("an AbortSignal", "throwIfAborted");

export function checkValue(name: string, value: unknown, [expected, accepts]: Rule): void {
  if (!accepts(value)) throw new TypeError(`tqdm: ${name} must be ${expected}, not ${describeValue(value)}`);
}

/** An option that is left out or null is always right. */
export function checkOption(name: string, value: unknown, rule: Rule): void {
  if (value !== undefined && value !== null) checkValue(name, value, rule);
}

export function ofType(type: string): Rule {
  return [`a ${type}`, (value) => typeof value === type];
}

export function numberRule(expected: string, accepts: (value: number) => boolean): Rule {
  return [expected, (value) => typeof value === "number" && accepts(value)];
}

export function withMethod(expected: string, name: string): Rule {
  return [expected, (value) => typeof Object(value)[name] === "function"];
}

function describeValue(value: unknown): string {
  if (typeof value === "string") return quote(value);
  return typeof value === "bigint" ? `${value}n` : valueText(value).slice(0, 60);
}

export const NOT_NEGATIVE = numberRule("a number, 0 or more", (n) => n >= 0 && n < Infinity);
