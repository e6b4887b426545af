const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const MONTHS = "January February March April May June July August September October November December".split(" ");
const SHORTHANDS: Readonly<Record<string, string>> = {
  c: "%a %b %e %H:%M:%S %Y",
  D: "%m/%d/%y",
  x: "%m/%d/%y",
  F: "%Y-%m-%d",
  T: "%H:%M:%S",
  X: "%H:%M:%S",
  R: "%H:%M",
  r: "%I:%M:%S %p",
  h: "%b",
};
const DAY = 86_400_000;

/** C's `strftime` in the C locale and local time. An empty pattern gives Python's `str(datetime)`. */
export function formatDate(date: Date, pattern: string): string {
  return (pattern || "%F %T.%f").replace(/%([-_0^]?)(.)/g, (original, flag: string, letter: string) => {
    const shorthand = SHORTHANDS[letter];
    const part = shorthand ? formatDate(date, shorthand) : datePart(date, letter);
    if (part === undefined) return original;
    if (typeof part === "string") return flag === "^" ? part.toUpperCase() : part;
    const [value, width, fill = "0"] = part;
    return flag === "-" ? String(value) : String(value).padStart(width, flag === "_" ? " " : flag === "0" ? "0" : fill);
  });
}

type Padded = [value: number, width: number, fill?: string];

function datePart(date: Date, letter: string): string | Padded | undefined {
  const [year, weekday, hour] = [date.getFullYear(), date.getDay(), date.getHours()];
  const midnight = Date.UTC(year, date.getMonth(), date.getDate());
  const dayOfYear = (midnight - Date.UTC(year, 0, 1)) / DAY;
  const sinceMonday = (weekday + 6) % 7;
  // An ISO week belongs to the year of its Thursday.
  const thursday = midnight + (3 - sinceMonday) * DAY;
  const isoYear = new Date(thursday).getUTCFullYear();
  const parts: Record<string, string | Padded | undefined> = {
    a: DAYS[weekday]?.slice(0, 3),
    A: DAYS[weekday],
    b: MONTHS[date.getMonth()]?.slice(0, 3),
    B: MONTHS[date.getMonth()],
    C: [Math.floor(year / 100), 2],
    d: [date.getDate(), 2],
    e: [date.getDate(), 2, " "],
    f: [date.getMilliseconds() * 1000, 6],
    g: [isoYear % 100, 2],
    G: [isoYear, 4],
    H: [hour, 2],
    I: [hour % 12 || 12, 2],
    j: [dayOfYear + 1, 3],
    k: [hour, 2, " "],
    l: [hour % 12 || 12, 2, " "],
    m: [date.getMonth() + 1, 2],
    M: [date.getMinutes(), 2],
    p: hour < 12 ? "AM" : "PM",
    P: hour < 12 ? "am" : "pm",
    s: [Math.floor(date.getTime() / 1000), 1],
    S: [date.getSeconds(), 2],
    u: [sinceMonday + 1, 1],
    U: [Math.floor((dayOfYear + 7 - weekday) / 7), 2],
    V: [Math.floor((thursday - Date.UTC(isoYear, 0, 1)) / DAY / 7) + 1, 2],
    w: [weekday, 1],
    W: [Math.floor((dayOfYear + 7 - sinceMonday) / 7), 2],
    y: [year % 100, 2],
    Y: [year, 4],
    // Python's eta carries no time zone.
    z: "",
    Z: "",
    "%": "%",
  };
  return parts[letter];
}
