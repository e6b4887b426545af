import { checkTemplate } from "../format/check-template.js";
import { quote } from "../text/escape.js";
import type { TqdmOptions } from "./library-options.js";
import { checkOption, checkValue, type Rule } from "./rules.js";
import { LIBRARY_RULES } from "./table.js";

const OPTIONS_OBJECT: Rule = [
  'an object such as { desc: "load" }',
  (value) => typeof value === "object" && value !== null,
];

/** Throws a TypeError that names the first wrong option. `ownRules` and `ownFields` are for what a helper adds. */
export function checkOptions(
  options: TqdmOptions,
  ownRules: Readonly<Record<string, Rule>> = {},
  ownFields: readonly string[] = [],
): void {
  checkValue("the options", options, OPTIONS_OBJECT);
  for (const [name, value] of Object.entries(options)) {
    const rule = Object.hasOwn(ownRules, name) ? ownRules[name] : LIBRARY_RULES.get(name);
    if (rule) checkOption(name, value, rule);
    else throw new TypeError(`tqdm: there is no option ${quote(name)}; ${hint(name, Object.keys(ownRules))}`);
  }
  if (typeof options.weight === "number" && !options.parent)
    throw new TypeError("tqdm: weight is a share of a parent's total; give parent too");
  try {
    if (options.barFormat) checkTemplate(options.barFormat, [...ownFields, ...Object.keys(options.fields ?? {})]);
  } catch (error) {
    throw new TypeError(`tqdm: barFormat can't be used: ${(error as Error).message}`);
  }
}

function hint(name: string, ownNames: string[]): string {
  const names = [...ownNames, ...LIBRARY_RULES.keys()];
  const wanted = name.toLowerCase().replace(/[_-]/g, "").replace("color", "colour").replace("description", "desc");
  const match = names.find((known) => known.toLowerCase() === wanted);
  return match ? `write ${match}` : `the options are ${names.join(", ")}`;
}
