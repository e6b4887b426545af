// What docs/command.md says that a copy does, written without the command's own code. Data is latin1 text.

export const DELIMITERS = { "\\0": "\0", "\\r\\n": "\r\n", ";": ";", aab: "aab", "\\n\\n": "\n\n" };
export const RECORD = /\{"tqdm":1,[^\n]*\}\n/g;

export function countingOf(options) {
  return ["regex", "collect", "update", "update_to", "bytes"].find((name) => name in options) ?? "lines";
}

/** The status, what is passed on (undefined if no copy begins), and the last count and total if there is a bar. */
export function predict({ options, parts, isPiped }) {
  const whole = parts.join("");
  if (isMistake(options)) {
    const copies = !("stop_at" in options) && (!options.output || (isPiped && !options.null));
    return { status: 2, data: copies ? whole : undefined };
  }
  const { data, n, captured } = follow(whole, options);
  const counting = countingOf(options);
  const isSum = counting === "collect" || hasIds(options);
  let total = options.total;
  if (total === "@whole") total = options.bytes ? whole.length : linesOf(whole, delimiterOf(options), false).length;
  if (captured !== undefined && (total === undefined || !isSum)) total = captured;
  if (!isPiped && ["lines", "bytes"].includes(counting)) total ??= n;
  if ("stop_at" in options) total ??= stopOf(options);
  const hasBar = n !== undefined && Boolean(data || isSum || !options.wait);
  return { status: parts.includes(undefined) ? 1 : 0, data, meter: hasBar ? { n, total } : undefined };
}

export function follow(data, options) {
  const counting = countingOf(options);
  let n = hasIds(options) ? 0 : (options.initial ?? 0);
  if (counting === "bytes") {
    const passed = data.slice(0, options.stop_at);
    return { data: passed, n: n + passed.length };
  }
  const bars = new Map();
  if (counting === "collect") {
    for (const [text] of data.matchAll(RECORD)) bars.set(JSON.parse(text).id, JSON.parse(text));
    return { data: data.replace(RECORD, ""), ...sumOf(bars) };
  }
  const delimiter = delimiterOf(options);
  const pattern = new RegExp(options.regex ?? "");
  const adds = !setsCount(options);
  let passed = 0;
  let captured;
  for (const [line, end] of linesOf(
    data,
    delimiter,
    counting === "regex" || (counting !== "lines" && delimiter === "\n"),
  )) {
    if (n >= stopOf(options) - 1e-7) break;
    passed = end;
    if (counting === "lines") n++;
    else if (counting !== "regex" && /^\s*-?\d+(\.\d*)?\s*$/.test(line)) n = Number(line) + (adds ? n : 0);
    else if (counting === "regex" && pattern.test(line)) {
      const { id, n: value = 1, total } = pattern.exec(line).groups ?? {};
      n = Number(value) + (adds ? n : 0);
      captured = total && Number(total);
      bars.set(id, { n: Number(value) + (adds ? (bars.get(id)?.n ?? 0) : 0), total: captured });
    }
  }
  return hasIds(options) ? { data, ...sumOf(bars) } : { data: data.slice(0, passed), n, captured };
}

function isMistake(options) {
  const has = (name) => name in options;
  const isSum = has("collect") || hasIds(options);
  const countings = has("regex") ? ["update", "update_to"] : ["bytes", "update", "update_to"];
  return (
    countings.filter(has).length > 1 ||
    (has("null") && has("output")) ||
    (has("collect") && has("regex")) ||
    (isSum && (has("stop_at") || options.total === "@whole"))
  );
}

function hasIds(options) {
  return Boolean(options.regex?.includes("<id>"));
}

function setsCount(options) {
  return options.regex ? options.regex.includes("<n>") && !options.update : Boolean(options.update_to);
}

function stopOf(options) {
  return (options.stop_at ?? Infinity) + (setsCount(options) ? 0 : (options.initial ?? 0));
}

export function delimiterOf(options) {
  return DELIMITERS[options.delim] ?? "\n";
}

/** Each line's text, and the offset past its end. */
function linesOf(data, delimiter, endsAtCr) {
  const ending = !endsAtCr ? delimiter : ["\n", "\r\n"].includes(delimiter) ? "\r\n|\r|\n" : `${delimiter}|\r`;
  const lines = [];
  let start = 0;
  for (const match of data.matchAll(new RegExp(ending, "g"))) {
    const end = match.index + match[0].length;
    lines.push([data.slice(start, match.index), end]);
    start = end;
  }
  return start < data.length ? [...lines, [data.slice(start), data.length]] : lines;
}

function sumOf(bars) {
  const sum = (key) => [...bars.values()].reduce((total, bar) => total + bar[key], 0);
  return { n: bars.size > 0 ? sum("n") : undefined, captured: sum("total") };
}
