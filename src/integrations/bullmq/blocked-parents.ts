import { backendFactoryOf, type Job, type Queue } from "./queue.js";

const PAGE = 100;

/** Whether every job that waits for its children has one that failed for good, so that none of them will ever run. */
export async function areAllParentsBlocked(queue: Queue, count: number): Promise<boolean> {
  const others = new Map<string, Queue>();
  const SameKind = queue.constructor as new (name: string, options: object, backendFactory: unknown) => Queue;

  /** A child may be in any queue. Its key is `QUEUE:ID`, on Redis after a prefix, and a queue's name has no colon. */
  const isDeadEnd = async (key: string): Promise<boolean> => {
    const ownPrefix = queue.opts?.prefix ?? "bull";
    const hasPrefix = queue.qualifiedName !== queue.name;
    const prefix = !hasPrefix || key.startsWith(`${ownPrefix}:`) ? ownPrefix : (key.split(":", 1)[0] ?? "");
    const [name = "", ...idParts] = key.slice(hasPrefix ? prefix.length + 1 : 0).split(":");
    const id = idParts.join(":");
    const isOwn = name === queue.name && prefix === ownPrefix;
    const options = { connection: queue.opts?.connection, prefix, skipMetasUpdate: true };
    const home = isOwn
      ? queue
      : (others.get(`${prefix}:${name}`) ?? new SameKind(name, options, backendFactoryOf(queue)));
    if (!isOwn) others.set(`${prefix}:${name}`, home);
    const state = await home.getJobState(id);
    return state === "waiting-children" ? isBlocked(await home.getJob(id)) : state === "failed";
  };
  const isBlocked = async (parent: Job | undefined): Promise<boolean> => {
    for (const key of (await parent?.getDependencies?.())?.unprocessed ?? []) if (await isDeadEnd(key)) return true;
    return false;
  };

  try {
    for (let start = 0; start < count; start += PAGE) {
      const parents = (await queue.getWaitingChildren?.(start, start + PAGE - 1)) ?? [];
      if (parents.length === 0) return false;
      for (const parent of parents) if (!(await isBlocked(parent))) return false;
    }
    return true;
  } finally {
    await Promise.allSettled([...others.values()].map((other) => other.close?.()));
  }
}
