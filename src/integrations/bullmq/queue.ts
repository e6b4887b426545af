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
  getJobCounts(): Promise<Record<string, number>>;
  getActive(start: number, end: number): Promise<(Job | undefined)[]>;
  getWaitingChildren?(start: number, end: number): Promise<(Job | undefined)[]>;
  getJob(id: string): Promise<Job | undefined>;
  getJobState(id: string): Promise<string>;
  close?(): Promise<void>;
}
