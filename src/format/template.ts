// Python's `str.format` syntax. A template is only ever parsed and looked up, never evaluated.
import { FormatError } from "./spec.js";

export interface Placeholder {
  name: string;
  /** The keys of `{postfix[loss]}` or `{eta.hour}`. */
  path: string[];
  conversion?: string;
  /** A spec can hold placeholders of its own: `{n:{ncols}}`. */
  spec: Template;
}

export type Template = readonly (string | Placeholder)[];

const TOKEN = /\{\{|\}\}|\{((?:[^{}]|\{[^{}]*\})*)\}|[^{}]+|[{}]/g;
const PLACEHOLDER = /^([^.[!:{}]*)((?:\.\w+|\[[^\]]+\])*)(?:!([rsa]))?(?::(.*))?$/s;
const CACHE_SIZE = 256;
const cache = new Map<string, Template>();

export function parseTemplate(text: string): Template {
  let template = cache.get(text);
  if (!template) {
    template = Array.from(text.matchAll(TOKEN), parseToken);
    if (cache.size >= CACHE_SIZE) cache.clear();
    cache.set(text, template);
  }
  return template;
}

export function fillTemplate(template: Template, fill: (placeholder: Placeholder, spec: string) => string): string {
  let text = "";
  for (const part of template) text += typeof part === "string" ? part : fill(part, fillTemplate(part.spec, fill));
  return text;
}

function parseToken([token, inside]: RegExpMatchArray): string | Placeholder {
  if (inside !== undefined) return parsePlaceholder(inside);
  if (token === "{" || token === "}") {
    throw new FormatError(`it has an unmatched "${token}"; write "${token}${token}" for a literal brace`);
  }
  return token === "{{" || token === "}}" ? token.charAt(0) : token;
}

function parsePlaceholder(inside: string): Placeholder {
  const [, name, keys = "", conversion, spec = ""] = PLACEHOLDER.exec(inside) ?? [];
  if (!name) throw new FormatError(`{${inside}} is not a field; they look like {n} or {rate:.1f}`);
  const path = Array.from(keys.matchAll(/\.(\w+)|\[([^\]]+)\]/g), ([, attribute, key]) => attribute ?? key ?? "");
  return { name, path, conversion, spec: spec ? parseTemplate(spec) : [] };
}
