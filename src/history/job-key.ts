// What makes two runs the same job: the folder and the command line, without the dates and times in them.

const DAY = String.raw`(?:0[1-9]|[12]\d|3[01])`;
const MONTH = "(?:0[1-9]|1[0-2])";
const YEAR = String.raw`20\d\d`;
const TIME = String.raw`(?:[01]?\d|2[0-3])[:.h_-]?[0-5]\d(?:[:.m_-]?[0-5]\d(?:[.,]\d+)?)?(?:Z|[+-]\d\d:?\d\d)?`;
const NAMES = "mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun";
const MONTH_NAMES =
  "jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?";

const DATES = [
  `${YEAR}[-_./]?${MONTH}[-_./]?${DAY}`,
  `${DAY}[-_./]?${DAY}[-_./]?${YEAR}`,
  String.raw`\d\d[-_./]\d\d[-_./]\d\d`,
  String.raw`\d\d${MONTH}${DAY}`,
  String.raw`\d{1,2}[-_. ]?(?:${MONTH_NAMES})(?:[-_. ]?${YEAR})?`,
  String.raw`(?:${MONTH_NAMES})[-_. ]{0,2}\d{1,2}(?:,?[-_. ]${YEAR})?`,
  `${YEAR}[-_./](?:${MONTH}|W\\d\\d)`,
];
const OTHERS = [String.raw`\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?`, String.raw`(?:1[6-9]|2\d)\d{8}(?:\d{3}){0,3}`];
const DATE_OR_TIME = new RegExp(
  String.raw`(?<!\d)(?:(?:${DATES.join("|")})(?:[-_.T ]?${TIME})?|${OTHERS.join("|")})(?!\d)|(?<![a-z])(?:${NAMES})(?:day)?(?![a-z])`,
  "gi",
);

/** It holds the arguments, so only a salted hash of it may be stored. */
export function jobKey(folder: string, command: readonly string[]): string {
  return [folder, ...command].map((word) => word.replace(DATE_OR_TIME, "\x01")).join("\0");
}
