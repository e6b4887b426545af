// What the inputs were when the job began. There may be tens of thousands, so each is looked at once.
import { type FileKind, isSameData, kindOf, statsOf } from "./file-kind.js";

type Source = string | number;

export interface Surveyed {
  kind: FileKind | undefined;
  size: number;
  ino: number;
  /** False says nothing: the file may be readable in another way than as its owner. */
  isOwnAndReadable: boolean;
}

const OWNER_READS = 0o400;
const known = new Map<Source, Surveyed | undefined>();
const user = process.geteuid?.();

export function survey(input: Source): Surveyed | undefined {
  if (known.has(input)) return known.get(input);
  const stats = statsOf(input);
  const surveyed = stats && {
    kind: stats.isFile() ? ("file" as const) : kindOf(input),
    size: stats.size,
    ino: stats.ino,
    isOwnAndReadable: stats.uid === user && (stats.mode & OWNER_READS) !== 0,
  };
  known.set(input, surveyed);
  return surveyed;
}

/** The inputs from which one would read what is written to `output`. */
export function inputsFedBy(output: Source, inputs: readonly Source[]): Source[] {
  const ino = statsOf(output)?.ino;
  const mayBeSame = (input: Source): boolean => survey(input)?.ino === ino || survey(input)?.kind === "disk";
  return inputs.filter((input) => mayBeSame(input) && isSameData(input, output));
}
