const WORDS = ["true", "false", "none", "yes", "off", "null", "enable", "enabled", "disable", "disabled"];

/** Whether a word was probably meant as true or false: `Flase`, `t`, `no`, `2`. */
export function resemblesBoolean(word: string): boolean {
  const typed = word.trim().toLowerCase();
  if (/^(?:\d|on)?$/.test(typed)) return true;
  return WORDS.some((known) => known.startsWith(typed) || (known.length > 3 && isOneTypoFrom(typed, known)));
}

/** Whether a flag is a known one that was cut short or mistyped: `--stop`, `--stopat`, `--ouput`. */
export function resemblesFlag(typed: string, known: string): boolean {
  return typed.length > "--ab".length && (known.startsWith(typed) || isOneTypoFrom(typed, known));
}

/** One letter added, dropped or changed, or two neighbours swapped. */
function isOneTypoFrom(typed: string, known: string): boolean {
  let at = 0;
  while (at < typed.length && typed[at] === known[at]) at++;
  const [ours, theirs] = [typed.slice(at), known.slice(at)];
  return (
    ours.slice(1) === theirs ||
    ours === theirs.slice(1) ||
    ours.slice(1) === theirs.slice(1) ||
    ours === theirs.charAt(1) + theirs.charAt(0) + theirs.slice(2)
  );
}
