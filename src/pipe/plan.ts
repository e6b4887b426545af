// Decides how a copy is made, once and before it begins. Nothing here touches the system.
import type { FileKind } from "../system/file-kind.js";
import type { Counting } from "./count/counters.js";

/** What the job asks for. */
export interface CopyRequest {
  /** To collect is to draw many bars from the data. */
  kind: "copy" | "collect";
  counting: Counting;
  settings: Partial<Record<"sparse" | "sync" | "tee" | "zeroCopy" | "rateLimit" | "regex", unknown>>;
}

/** What the system says about the two ends. */
export interface CopyFacts {
  inputs: readonly (FileKind | undefined)[];
  /** undefined if the data is discarded. "meter" is any output that leads where the meter is drawn. */
  output: FileKind | "meter" | undefined;
  isLinux: boolean;
  /** Whether the output can be given holes. */
  canSeek: boolean;
  isRawDisk?: boolean;
}

export interface CopyPlan {
  /** A worker takes over only once the stream proves large. */
  thread: "main" | "worker";
  /** Why the copy stays on the main thread, or needn't. */
  reason: string;
  /** Short writes keep the meter moving before a slow reader. Whole ones keep lines whole in a shared file. */
  way: "discarding" | "whole writes" | "short writes" | "sparse writes" | "sector writes" | "writes between frames";
  /** Count only what the reader has taken from the output pipe. */
  followsReader: boolean;
  /** Count only what has reached the disk. */
  syncs: boolean;
  /** The worker passes the pages on instead of copying them. */
  splices: boolean;
  /**
   * Whether to enlarge the input pipe. That is done only on request, since a larger pipe can make the writer reuse
   * memory that it has spliced, or cut its lines.
   */
  growsInput: boolean;
}

export function planCopy(request: CopyRequest, facts: CopyFacts): CopyPlan {
  const { sync, zeroCopy } = request.settings;
  const way = wayOf(request, facts);
  const syncs = Boolean(sync) && (facts.output === "file" || facts.output === "disk");
  const obstacle = obstacleToWorker(request, way, syncs);
  const splices = !obstacle && canSplice(request, facts);
  return {
    thread: obstacle ? "main" : "worker",
    reason: obstacle ?? "a worker pays only for a large stream",
    way,
    followsReader: facts.isLinux && facts.output === "pipe" && request.kind === "copy",
    syncs,
    splices,
    growsInput: splices && Boolean(zeroCopy),
  };
}

function wayOf({ settings }: CopyRequest, { output, canSeek, isRawDisk }: CopyFacts): CopyPlan["way"] {
  if (output === undefined) return "discarding";
  if (output === "meter") return "writes between frames";
  if (isRawDisk) return "sector writes";
  if (output === "file" && settings.sparse && canSeek) return "sparse writes";
  return output === "file" || output === "disk" ? "whole writes" : "short writes";
}

function obstacleToWorker(
  { kind, counting, settings }: CopyRequest,
  way: CopyPlan["way"],
  syncs: boolean,
): string | undefined {
  const givesTotal = counting.kind === "matches" || counting.kind === "left";
  if (givesTotal || settings.regex || kind === "collect") return "the data steers the meter";
  if (way === "writes between frames" || settings.tee) return "the data takes turns with the meter";
  if (way === "sparse writes" || way === "sector writes" || syncs) return "the output needs more than writes";
  return settings.rateLimit ? "the rate is limited" : undefined;
}

/** The reader of spliced data gets the very pages of the file or of the writer, and sees any later change to them. */
function canSplice({ counting, settings }: CopyRequest, { inputs, output, isLinux }: CopyFacts): boolean {
  if (!isLinux || counting.kind !== "bytes") return false;
  // Data that is discarded has no reader. A file is still read, since that may be the point.
  if (output === undefined) return inputs.every((kind) => kind === "pipe");
  // Into a file, splice moves a shared offset without a lock. Into a blocked socket, it keeps the input pipe locked.
  return Boolean(settings.zeroCopy) && output === "pipe" && inputs.every((kind) => kind === "pipe" || kind === "file");
}
