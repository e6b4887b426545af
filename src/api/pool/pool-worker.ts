// What tinypool's threads and processes run.
import { readFileSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { Outbox } from "../../display/outbox.js";
import { packError, uncloneable } from "./errors.js";
import { type Chunk, type Report, runChunk, type Site } from "./task.js";

export interface Order extends Chunk {
  /** The folder for task bars, if they show. */
  barsFolder: string | undefined;
  /** Where a process finds the shared data. A thread has it as its workerData. */
  sharedFile: string | undefined;
}

let site: Site | undefined;

export async function run(order: Order): Promise<Report[] | Buffer> {
  const { workerId, workerData } = await import("tinypool").then((pool) => ({
    workerId: pool.workerId,
    workerData: pool.Tinypool.workerData,
  }));
  site ??= {
    workerId,
    shared: order.sharedFile ? deserialize(readFileSync(order.sharedFile)) : workerData,
    display: order.barsFolder ? new Outbox(order.barsFolder) : undefined,
  };
  const reports = (await runChunk(order, site)).map((report) =>
    report.status === "done" ? report : { ...report, value: packError(report.value) },
  );
  if (!order.sharedFile) return reports;
  // Done here, since a process would die of what tinypool can't send.
  try {
    return serialize(reports);
  } catch {
    return serialize([{ ...reports[0], status: "failed", value: packError(uncloneable(order.firstIndex)) }]);
  }
}
