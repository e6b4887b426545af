// The C library's calls that Node lacks, through koffi's optional binary package.
import { attempt } from "./attempt.js";

/** A C string, with its closing NUL. See `cString`. */
type Text = Buffer;
type Memory = NodeJS.TypedArray;

/** Each call returns -1 on failure, and `errno` then gives the reason. */
export interface Libc {
  _exit(status: number): never;
  dup(fd: number): number;
  dup2(fd: number, newFd: number): number;
  fcntl(fd: number, command: number, argument: number): number;
  flistxattr(fd: number, names: Memory, size: number): number;
  fremovexattr(fd: number, name: Text): number;
  fsetxattr(fd: number, name: Text, value: Memory, size: number, flags: number): number;
  getxattr(path: Text, name: Text, value: Memory, size: number): number;
  ioctl(fd: number, request: number, answer: Memory): number;
  linkat(oldFolder: number, oldPath: Text, newFolder: number, newPath: Text, flags: number): number;
  listxattr(path: Text, names: Memory, size: number): number;
  lseek(fd: number, offset: number, whence: number): number;
  pipe2(ends: Memory, flags: number): number;
  poll(watched: Memory, count: number, timeoutMs: number): number;
  prctl(option: number, argument: number): number;
  splice(input: number, inputOffset: null, output: number, outputOffset: null, length: number, flags: number): number;
  tcgetattr(fd: number, termios: Memory): number;
  tee(input: number, output: number, length: number, flags: number): number;
  waitpid(pid: number, status: Memory, options: number): number;
  write(fd: number, bytes: Memory, length: number): number;
  errno(): number;
}

const PROTOTYPES: Record<Exclude<keyof Libc, "errno">, string> = {
  _exit: "void _exit(int)",
  dup: "int dup(int)",
  dup2: "int dup2(int, int)",
  fcntl: "int fcntl(int, int, int)",
  flistxattr: "long flistxattr(int, void *, size_t)",
  fremovexattr: "int fremovexattr(int, void *)",
  fsetxattr: "int fsetxattr(int, void *, void *, size_t, int)",
  getxattr: "long getxattr(void *, void *, void *, size_t)",
  ioctl: "int ioctl(int, unsigned long, void *)",
  linkat: "int linkat(int, void *, int, void *, int)",
  listxattr: "long listxattr(void *, void *, size_t)",
  // On 32-bit systems the plain lseek stops at 2 GiB.
  lseek: `int64_t ${["arm", "ia32"].includes(globalThis.process?.arch) ? "lseek64" : "lseek"}(int, int64_t, int)`,
  pipe2: "int pipe2(void *, int)",
  poll: "int poll(void *, unsigned long, int)",
  prctl: "int prctl(int, unsigned long)",
  splice: "long splice(int, void *, int, void *, size_t, unsigned int)",
  tcgetattr: "int tcgetattr(int, void *)",
  tee: "long tee(int, int, size_t, unsigned int)",
  waitpid: "int waitpid(int, void *, int)",
  write: "long write(int, void *, size_t)",
};

type Call = (...args: unknown[]) => number | bigint;

interface Koffi {
  load(library: null): { func(prototype: string): Call };
  errno(): number;
}

let loaded: { libc: Libc | undefined } | undefined;

/** For calls, constants and structures that are Linux's. undefined on other systems, and without koffi. */
export function linuxLibc(): Libc | undefined {
  return process.platform === "linux" ? posixLibc() : undefined;
}

/** For calls that every Unix has. undefined without koffi. */
export function posixLibc(): Libc | undefined {
  loaded ??= { libc: attempt(load) };
  return loaded.libc;
}

export function hasLoadedLibc(): boolean {
  return loaded?.libc !== undefined;
}

export function cString(text: string | Buffer): Text {
  return Buffer.concat([Buffer.from(text), Buffer.alloc(1)]);
}

function load(): Libc {
  // koffi's main package has an install script, and isn't needed.
  const name = `@koromix/koffi-${process.platform}-${process.arch}`;
  const koffi: Koffi = require(name);
  const library = koffi.load(null);
  const calls = Object.entries(PROTOTYPES).map(([callName, prototype]) => {
    // A call is looked up on its first use, since not every system has them all.
    let call: Call | undefined;
    const callIt = (...args: unknown[]): number => {
      call ??= attempt(() => library.func(prototype)) ?? (() => -1);
      return Number(call(...args));
    };
    return [callName, callIt];
  });
  return { ...Object.fromEntries(calls), errno: () => koffi.errno() };
}
