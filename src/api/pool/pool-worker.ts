// What tinypool's threads and processes run.
import { readFileSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { SpoolWriter } from "../../remote/spool.js";
import { packError, uncloneable } from "./errors.js";
import { type Chunk, type Report, runChunk, type WorkerContext } from "./task.js";

export interface Request extends Chunk {
  /** The folder for task bars, if they show. */
  barsFolder: string | undefined;
  /** Where a process finds the shared data. A thread has it as its workerData. */
  sharedFile: string | undefined;
}

let context: WorkerContext | undefined;

export async function run(request: Request): Promise<Report[] | Buffer> {
  const { workerId, workerData } = await import("tinypool").then((pool) => ({
    workerId: pool.workerId,
    workerData: pool.Tinypool.workerData,
  }));
  context ??= {
    workerId,
    shared: request.sharedFile ? deserialize(readFileSync(request.sharedFile)) : workerData,
    display: request.barsFolder ? new SpoolWriter(request.barsFolder) : undefined,
  };
  const reports = (await runChunk(request, context)).map((report) =>
    report.status === "done" ? report : { ...report, value: packError(report.value) },
  );
  if (!request.sharedFile) return reports;
  // Done here, since a process would die of what tinypool can't send.
  try {
    return serialize(reports);
  } catch {
    return serialize([{ ...reports[0], status: "failed", value: packError(uncloneable(request.firstIndex)) }]);
  }
}
