import { closeSync } from "node:fs";
import { formatBytes } from "../../../format/quantities.js";
import { asyncIo } from "../../../pipe/copy/io.js";
import { asyncPipeIo, openOutputPipe } from "../../../pipe/copy/output-pipe.js";
import type { Destination } from "../../../pipe/copy/pump.js";
import { planCopy } from "../../../pipe/plan.js";
import type { NotReplaced } from "../../../pipe/replace/replacement.js";
import { type OpenOutput, openInPlace } from "../../../pipe/sinks/file.js";
import { wholeSectors } from "../../../pipe/sinks/sectors.js";
import { descriptorSink, nullSink, shortening } from "../../../pipe/sinks/sink.js";
import { sparseSink } from "../../../pipe/sinks/sparse.js";
import { syncedSink } from "../../../pipe/sinks/synced.js";
import { descriptorNamedBy, seekerFor } from "../../../system/descriptors.js";
import { diskSize } from "../../../system/disk-size.js";
import { isSameFile } from "../../../system/file-identity.js";
import { isRawDisk, kindOf } from "../../../system/file-kind.js";
import { isInherited } from "../../../system/inherited.js";
import { inputsFedBy, survey } from "../../../system/survey.js";
import { sharesTerminal } from "../../../system/terminal.js";
import { quote } from "../../../text/escape.js";
import { describeError } from "../../process/errors.js";
import { beforeExit } from "../../process/exit.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import type { CopyJob } from "../plan.js";
import { describeNotReplaced } from "./not-replaced.js";
import { betweenFrames, teeSink } from "./stderr-sinks.js";
import { bytesToWrite, type Total } from "./total.js";

/** Opens where the data goes, plans the copy, and builds its sinks. Throws an Error that is worded for the user. */
export async function openOutput(job: CopyJob, total: Total, ui: StderrUi): Promise<Destination> {
  const { settings } = job;
  const file = settings.output ? await openPath(settings.output, job, total, ui) : undefined;
  const fd = file?.fd ?? 1;
  const seek = settings.sparse ? seekerFor(fd) : undefined;
  const plan = planCopy(job, {
    inputs: job.command ? ["pipe"] : job.inputs.map((input) => survey(input)?.kind),
    output: settings.null ? undefined : leadsToMeter(fd, ui) ? "meter" : (kindOf(fd) ?? "device"),
    isLinux: process.platform === "linux",
    canSeek: seek !== undefined,
    isRawDisk: isRawDisk(fd),
  });
  if (settings.sync && !plan.syncs)
    ui.warnIfFlag("sync", "--sync has no effect, since the output is no file or block device; redirect stdout to one");

  const pipe = plan.followsReader ? openOutputPipe(fd) : undefined;
  // While this is open, the reader sees no end.
  beforeExit((outcome) => typeof outcome === "number" && pipe?.nonBlockingFd && closeSync(pipe.nonBlockingFd));
  let sink = plan.way === "discarding" ? nullSink : descriptorSink(pipe ? asyncPipeIo(pipe) : asyncIo, fd);
  if (plan.way === "sparse writes" && seek) sink = sparseSink(fd, seek);
  if (plan.way === "sector writes") sink = wholeSectors(sink);
  if (plan.way === "writes between frames") sink = shortening(betweenFrames(sink, ui));
  if (plan.way === "short writes") sink = shortening(sink);
  if (plan.syncs) sink = syncedSink(sink, fd);
  // On one terminal, a second copy would only double the text.
  if (settings.tee && (settings.null || !sharesTerminal(fd))) sink = teeSink(sink, ui, Boolean(settings.null));
  // The file comes last, so that it is replaced only once every other sink has finished well.
  if (file) sink = file.wrap(sink);
  return { plan, fd: settings.null ? undefined : fd, pipe, sink, isReplacement: Boolean(file?.isReplacement) };
}

function leadsToMeter(fd: number, ui: StderrUi): boolean {
  // Nothing can get mixed up in a device such as /dev/null.
  return ui.name !== "none" && (kindOf(fd) === "device" ? sharesTerminal(fd) : isSameFile(fd, 2));
}

async function openPath(path: string, job: CopyJob, total: Total, ui: StderrUi): Promise<OpenOutput> {
  const refuse = (cause: string): never => {
    throw new Error(`can't write ${quote(path, 200)}: ${cause}`);
  };
  if (inputsFedBy(path, job.inputs).length > 0) refuse("it is also an input; choose another");
  if (kindOf(path) === "directory" || path.endsWith("/")) refuse("it is a directory; name a file in it");
  const size = diskSize(path);
  const needed = size === undefined ? 0 : await bytesToWrite(job, total);
  if (size !== undefined && needed > size)
    refuse(`it holds ${describeSize(size)}, and the data is ${describeSize(needed)}; use a larger device`);
  // Opened anew, it would lose its offset and its append mode.
  const fd = descriptorNamedBy(path);
  if (fd !== undefined && process.platform === "linux" && !isInherited(fd))
    refuse(`descriptor ${fd} isn't open; add ${fd}>FILE`);
  if (fd !== undefined) return { fd, wrap: (sink) => sink };
  const onNotReplaced = (result: NotReplaced): void => {
    const message = describeNotReplaced(path, result);
    if (message) ui.log("ERROR", message);
  };
  // Only a command's status or a least size can tell that the data isn't whole.
  const isReplaced = (job.command || job.settings.minSize) && (kindOf(path) ?? "file") === "file";
  try {
    if (!isReplaced) return await openInPlace(path);
    return (await import("../../../pipe/replace/replacement.js")).openReplacement(path, onNotReplaced);
  } catch (error) {
    return refuse(describeError(error));
  }
}

export function describeSize(bytes: number): string {
  if (bytes < 1024) return `${bytes} bytes`;
  return `${formatBytes(bytes, "iec")}B (${bytes} bytes)`;
}
