// Text before a record is either a transport's prefix, such as "[pod/web] ", or the first half of a line of data that
// the record landed in under 2>&1. A prefix is on every record of a bar, so the bar's other records tell which it is.
import { MAX_BARS } from "./remote-bars.js";

const TIMESTAMPS =
  /\d{4}-\d\d-\d\d|T?\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z|[+-]\d\d:?\d\d)?|\[ *\d+\.\d+\]|\b\d{10,}(?:\.\d+)?\b/g;
const LONGEST_PREFIX = 200;

/** The text before one record. `isData` is unset while nothing has told yet. */
export interface Lead {
  text: string;
  isData?: boolean;
}

export function withoutTimestamps(text: string): string {
  return text.slice(0, LONGEST_PREFIX).replace(TIMESTAMPS, "");
}

export class RecordPrefixes {
  /** The shortest text seen before each open bar's records. */
  readonly #shortest = new Map<string, Lead>();
  readonly #confirmed = new Set<string>();

  /** `id` must be unique in the stream. A later call may settle the answer of an earlier one. */
  judge(id: string, before: string, isLast: boolean): Lead {
    const lead: Lead = { text: before && withoutTimestamps(before) };
    const earlier = this.#shortest.get(id);
    if (earlier) {
      lead.isData = isExtensionOf(lead, earlier);
      earlier.isData ??= isExtensionOf(earlier, lead);
      if (lead.text === earlier.text) this.#confirm(lead.text);
    } else if (lead.text.trim() === "" && lead.text.length < before.length) lead.isData = false;
    else if (before === "" || this.#confirmed.has(lead.text)) lead.isData = false;

    if (isLast) this.#shortest.delete(id);
    else if (earlier ? !lead.isData : this.#shortest.size < MAX_BARS) this.#shortest.set(id, lead);
    return lead;
  }

  /** A transport puts its prefix on other lines too, so the line that follows may settle it. */
  judgeByNextLine(lead: Lead, line: string): void {
    if (lead.isData !== undefined || !withoutTimestamps(line).startsWith(lead.text)) return;
    lead.isData = false;
    this.#confirm(lead.text);
  }

  #confirm(prefix: string): void {
    if (this.#confirmed.size < MAX_BARS) this.#confirmed.add(prefix);
  }
}

function isExtensionOf(longer: Lead, shorter: Lead): boolean {
  return longer.text.length > shorter.text.length && longer.text.startsWith(shorter.text);
}
