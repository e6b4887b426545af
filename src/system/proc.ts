// What Linux tells about processes through /proc. Elsewhere, and for a process that has gone, every answer is empty.
import { closeSync, existsSync, openSync, readdirSync, readlinkSync, readSync } from "node:fs";
import { attempt } from "./attempt.js";

type Pid = number | "self";

/** Elsewhere that name may be any folder, or Linux's own under Wine. No path may hold a NUL, so every call fails. */
const PROC = process.platform === "linux" ? "/proc" : "\0";

const FIRST_PID_NAMESPACE = "4026531836";
/** /proc gives times in these units, whatever the kernel's own tick is. */
const TICKS_A_SECOND = 100;
const READ_SIZE = 16_384;
const ACCESS_MODE = 3;
const ACCESSES = ["read", "write", "both"] as const;

export interface ProcessStat {
  /** The first 15 bytes of its program's name, as latin1. */
  name: string;
  hasExited: boolean;
  parent: number;
  /** The device number of its controlling terminal; 0 if it has none. */
  terminal: number;
  group: number;
  session: number;
  /** The process group that is in that terminal's foreground. */
  foregroundGroup: number;
  /** Tells one process from a later one with the same number. */
  startTime: string;
  threads: number;
  /** False once it has begun to exit. */
  hasMemory: boolean;
  /** Both include the children that it has waited for. */
  faults: number;
  cpuSeconds: number;
}

/** Includes its ended threads, and the children that it has waited for. */
export interface ProcessIo {
  bytesRead: number;
  bytesWritten: number;
  /** How many calls have read or written. */
  reads: number;
  writes: number;
  /** What has come from storage or is bound for it, by whatever call or mapping. */
  diskBytes: number;
}

export function processStat(pid: Pid): ProcessStat | undefined {
  // The command's name comes first, in parentheses, and may hold anything.
  const text = read(`${pid}/stat`);
  if (!text) return undefined;
  const end = text.lastIndexOf(") ");
  const fields = text.slice(end + 2).split(" ", 21);
  const [state = "", parent, group, session, terminal, foregroundGroup] = fields;
  const sumOfFour = (from: number): number =>
    fields.slice(from, from + 4).reduce((sum, field) => sum + Number(field), 0);
  const threads = Number(fields[17]);
  return {
    name: text.slice(text.indexOf("(") + 1, end),
    // The state is the main thread's, and the others may outlive it.
    hasExited: /[ZX]/.test(state) && threads <= 1,
    threads,
    hasMemory: fields[20] !== "0",
    faults: sumOfFour(7),
    cpuSeconds: sumOfFour(11) / TICKS_A_SECOND,
    parent: Number(parent),
    terminal: Number(terminal),
    group: Number(group),
    session: Number(session),
    foregroundGroup: Number(foregroundGroup),
    startTime: fields[19] ?? "",
  };
}

export function processIo(pid: Pid): ProcessIo | undefined {
  const numbers = read(`${pid}/io`)?.match(/\d+/g)?.map(Number);
  if (!numbers) return undefined;
  const [bytesRead = 0, bytesWritten = 0, reads = 0, writes = 0, fromDisk = 0, toDisk = 0] = numbers;
  return { bytesRead, bytesWritten, reads, writes, diskBytes: fromDisk + toDisk };
}

export function allProcesses(): number[] {
  return list("").map(Number).filter(Number.isInteger);
}

/** Its effective user id. NaN if it has gone. */
export function userOf(pid: number): number {
  return Number(/^Uid:\s*\d+\s+(\d+)/m.exec(read(`${pid}/status`) ?? "")?.[1]);
}

/** Once the main thread has exited, the process's files are seen only through another, whose id works as a process id does. */
export function liveThreadOf(pid: number): number {
  if (processStat(pid)?.hasMemory !== false) return pid;
  return Number(list(`${pid}/task`).find((thread) => Number(thread) !== pid) ?? pid);
}

/** `entry` is `NAME=value`. The environment is the one that the process started with. */
export function hasVariable(pid: Pid, entry: string): boolean {
  return `\0${read(`${pid}/environ`)}`.includes(`\0${entry}\0`);
}

/** The number of our process id namespace. undefined for the machine's own. */
export function pidNamespace(): string | undefined {
  const number = /\d+/.exec(link("self/ns/pid") ?? "")?.[0];
  return number === FIRST_PID_NAMESPACE ? undefined : number;
}

/** The parent, its parent, and so on. Without /proc, only the first. */
export function ancestors(): number[] {
  const pids: number[] = [];
  for (let pid = process.ppid; pid > 0; pid = processStat(pid)?.parent ?? 0) pids.push(pid);
  return pids;
}

let childListsExist: boolean | undefined;

/** Whether `childrenOf` works. Some kernels are built without it. */
export function hasChildLists(): boolean {
  childListsExist ??= existsSync(`${PROC}/self/task/${process.pid}/children`);
  return childListsExist;
}

/** Those of all its threads. Knowing that there is only one saves a listing. */
export function childrenOf(pid: Pid, threads?: number): number[] {
  const ids = threads === 1 ? [pid] : list(`${pid}/task`);
  const lists = ids.map((thread) => read(`${pid}/task/${thread}/children`) ?? "");
  return lists.join(" ").split(" ").filter(Boolean).map(Number);
}

/** How often its threads have gone to sleep. */
export function timesSlept(pid: Pid, threads?: number): number {
  const ids = threads === 1 ? [pid] : list(`${pid}/task`);
  const timesOf = (thread: Pid | string): number =>
    Number(/^voluntary_ctxt_switches:\s*(\d+)/m.exec(read(`${pid}/task/${thread}/status`) ?? "")?.[1] ?? 0);
  return ids.map(timesOf).reduce((sum, times) => sum + times, 0);
}

/** Whether a shell can continue our process group once it has stopped: an ancestor in another group shares our session. */
export function isUnderJobControl(): boolean {
  const ours = processStat("self");
  const outsider = ancestors()
    .map(processStat)
    .find((stat) => stat?.group !== ours?.group);
  return outsider !== undefined && outsider.session === ours?.session;
}

/** Whether a process catches or ignores the signal with this number. */
export function signalAction(pid: Pid, signal: number): "caught" | "ignored" | "default" {
  const status = read(`${pid}/status`) ?? "";
  if (hasSignal(status, "SigCgt", signal)) return "caught";
  return hasSignal(status, "SigIgn", signal) ? "ignored" : "default";
}

/** A program may also block a signal, and wait for it in its own time. */
export function blocksSignal(pid: Pid, signal: number): boolean {
  return hasSignal(read(`${pid}/status`) ?? "", "SigBlk", signal);
}

/** Whether the process is asleep in a read from a terminal. undefined if it may as well be reading a socket. */
export function isReadingTerminal(pid: Pid): boolean | undefined {
  if (!/wait_woken|tty_read/.test(read(`${pid}/wchan`) ?? "")) return false;
  // The call's first argument is its descriptor. Many systems show it only to an ancestor.
  const fd = read(`${pid}/syscall`)?.split(" ")[1];
  if (fd) return /^\/dev\/(?:tty|pts)/.test(descriptorTarget(pid, Number(fd)) ?? "");
  return descriptorTargets(pid).includes("/dev/tty") || undefined;
}

/** The other processes in our group, such as the stages of a pipeline and our own children. They descend from the shell that made the group. */
export function groupMembers(): number[] {
  const group = processStat("self")?.group;
  const isMember = (pid: number): boolean => processStat(pid)?.group === group;
  const members = childrenOf(ancestors().find((pid) => !isMember(pid)) ?? 1).filter(isMember);
  // The loop also visits what it appends.
  for (const pid of members) members.push(...childrenOf(pid).filter(isMember));
  return members.filter((pid) => pid !== process.pid);
}

/** How many more bytes this process may map. */
export function freeAddressSpace(): number {
  const limit = /^Max address space +(\d+)/m.exec(read("self/limits") ?? "")?.[1];
  if (limit === undefined) return Infinity;
  const usedKib = /^VmSize:\s*(\d+)/m.exec(read("self/status") ?? "")?.[1] ?? 0;
  return Number(limit) - 1024 * Number(usedKib);
}

export function threadIds(): number[] {
  return list("self/task").map(Number);
}

/** A handler runs with all signals blocked. A thread that blocks them for good spends its life asleep. */
export function isInSignalHandler(threadId: number): boolean {
  const status = read(`self/task/${threadId}/status`) ?? "";
  return /^State:\s*R/m.test(status) && hasSignal(status, "SigBlk", 2);
}

/** Its current folder, as latin1. */
export function folderOf(pid: Pid): string | undefined {
  return attempt(() => readlinkSync(`${PROC}/${pid}/cwd`, "latin1"));
}

/** The folder that its shell started it in, as latin1. */
export function startingFolderOf(pid: Pid): string | undefined {
  return /(?:^|\0)PWD=(\/[^\0]*)/.exec(read(`${pid}/environ`) ?? "")?.[1];
}

/** As latin1, since they needn't be UTF-8. */
export function argumentsOf(pid: Pid): string[] {
  return read(`${pid}/cmdline`)?.split("\0").slice(0, -1) ?? [];
}

export function executableOf(pid: Pid): string | undefined {
  return link(`${pid}/exe`);
}

/** A path, or something like `pipe:[123]`. */
export function descriptorTarget(pid: Pid, fd: number | string): string | undefined {
  return link(`${pid}/fd/${fd}`);
}

export function descriptorTargets(pid: Pid): string[] {
  return list(`${pid}/fd`).flatMap((fd) => descriptorTarget(pid, fd) ?? []);
}

export interface DescriptorInfo {
  offset: number;
  /** Those that it was opened with. */
  flags: number;
  access: (typeof ACCESSES)[number];
}

export function descriptorInfo(pid: Pid, fd: number | string): DescriptorInfo | undefined {
  const [, offset, octal = "0"] = /^pos:\s*(\d+)\s+flags:\s*(\d+)/.exec(read(`${pid}/fdinfo/${fd}`) ?? "") ?? [];
  if (offset === undefined) return undefined;
  const flags = Number.parseInt(octal, 8);
  return { offset: Number(offset), flags, access: ACCESSES[flags & ACCESS_MODE] ?? "both" };
}

/** Whether the process has a descriptor with this target and access. */
export function holds(pid: Pid, target: string, access: DescriptorInfo["access"]): boolean {
  const isIt = (fd: string): boolean =>
    descriptorTarget(pid, fd) === target && descriptorInfo(pid, fd)?.access === access;
  return list(`${pid}/fd`).some(isIt);
}

/** A path that opens what the descriptor leads to. */
export function descriptorPath(pid: Pid, fd: number | string): string {
  return `${PROC}/${pid}/fd/${fd}`;
}

/** Throws if the process has gone or may not be looked at. */
export function descriptorsOf(pid: Pid): string[] {
  return readdirSync(`${PROC}/${pid}/fd`);
}

function hasSignal(status: string, mask: string, signal: number): boolean {
  const digits = new RegExp(`^${mask}:\\s*(\\w+)`, "m").exec(status)?.[1] ?? "0";
  return (BigInt(`0x${digits}`) >> BigInt(signal - 1)) % 2n === 1n;
}

let readBuffer: Buffer | undefined;

/** These files have no size, for which `readFileSync` would allocate 64 KiB each time. */
function read(path: string): string | undefined {
  const fd = attempt(() => openSync(`${PROC}/${path}`, "r"));
  if (fd === undefined) return undefined;
  readBuffer ??= Buffer.allocUnsafeSlow(READ_SIZE);
  try {
    let text = "";
    for (let length = -1; length !== 0; text += readBuffer.toString("latin1", 0, length))
      length = readSync(fd, readBuffer, 0, READ_SIZE, null);
    return text;
  } catch {
    return undefined;
  } finally {
    closeSync(fd);
  }
}

function link(path: string): string | undefined {
  return attempt(() => readlinkSync(`${PROC}/${path}`));
}

function list(path: string): string[] {
  return attempt(() => readdirSync(`${PROC}/${path}`)) ?? [];
}
