// The parts of BullMQ 5 and 6 that are used. The caller hands over its own job or queue.

export interface Job {
  id?: string;
  name: string;
  progress: unknown;
  updateProgress(progress: object): Promise<void>;
  getDependencies?(): Promise<{ unprocessed?: string[] }>;
}

export interface Queue {
  name: string;
  /** @internal In the published type, this would change what TypeScript infers for `new Queue`. */
  opts?: { connection?: unknown; prefix?: string };
  /** @internal `PREFIX:NAME` on Redis, and the name alone on PostgreSQL. */
  qualifiedName?: string;
  getJobCounts(): Promise<Record<string, number>>;
  getActive(start: number, end: number): Promise<(Job | undefined)[]>;
  getWaitingChildren?(start: number, end: number): Promise<(Job | undefined)[]>;
  getJob(id: string): Promise<Job | undefined>;
  getJobState(id: string): Promise<string>;
  close?(): Promise<void>;
}

/** What BullMQ 6 makes the queue's connections with. Ours must come from it too, since it decides on Redis or PostgreSQL. */
export function backendFactoryOf(queue: Queue): unknown {
  return Reflect.get(queue, "backendFactory");
}
