import { parseBarSpec } from "./bar.js";
import { type Fields, meterFields } from "./fields.js";
import { DATE_ATTRIBUTES } from "./placeholder.js";
import { FormatError, parseSpec, suitsText } from "./spec.js";
import { type Placeholder, parseTemplate, type Template } from "./template.js";

/** Throws a FormatError for a format that can't be drawn, so that it is refused before any work starts. */
export function checkTemplate(format: string, ownFields: readonly string[] = []): void {
  const sample = meterFields({ n: 1, total: 2, elapsed: 1, ncols: 80, nrows: 24, colour: "red" });
  checkParts(parseTemplate(format), sample, ownFields);
}

function checkParts(template: Template, sample: Fields, ownFields: readonly string[]): void {
  for (const part of template) {
    if (typeof part === "string") continue;
    checkName(part, sample, ownFields);
    checkParts(part.spec, sample, ownFields);
    const spec = part.spec.map((piece) => (typeof piece === "string" ? piece : "1")).join("");
    if (spec && ownFields.includes(part.name)) checkLooseSpec(spec);
    else if (spec) checkSpec(part, spec, sample);
  }
}

function checkName({ name, path }: Placeholder, sample: Fields, ownFields: readonly string[]): void {
  const names = ["bar", "fill", ...Object.keys(sample), ...ownFields];
  if (!names.includes(name)) throw new FormatError(`there is no field {${name}}; use ${names.sort().join(", ")}`);
  const [key] = path;
  if (key === undefined || name === "postfix" || ownFields.includes(name)) return;
  if (name !== "eta" || !Object.hasOwn(DATE_ATTRIBUTES, key)) {
    throw new FormatError(`{${name}} has no part "${key}"; write {${name}}`);
  }
}

function checkSpec({ name, path, conversion }: Placeholder, spec: string, sample: Fields): void {
  const isBuiltIn = path.length === 0 && Object.hasOwn(sample, name);
  const value = conversion ? "" : isBuiltIn ? sample[name as keyof Fields] : undefined;
  if (name === "bar") parseBarSpec(spec);
  else if (value === undefined) checkLooseSpec(spec);
  else if (!(value instanceof Date)) checkSpecSuits(name, value, spec);
}

function checkSpecSuits(name: string, value: unknown, spec: string): void {
  const parsed = parseSpec(spec);
  if (typeof value === "string" && !suitsText(parsed)) {
    throw new FormatError(`{${name}} is text, so ":${spec}" can't apply; use a width such as :>10`);
  }
  if (typeof value !== "string" && parsed.type === "s") {
    throw new FormatError(`{${name}} is a number, so ":${spec}" can't apply; use :d or :.1f`);
  }
}

/** For a value whose type is known only later, and may be a date. */
function checkLooseSpec(spec: string): void {
  if (!/%[a-z]/i.test(spec)) parseSpec(spec);
}
