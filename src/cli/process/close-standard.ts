import { closeSync, existsSync, openSync } from "node:fs";
import { systemCodeOf } from "../../system/error-code.js";
import { type Libc, posixLibc } from "../../system/libc.js";
import { hasStartedThread } from "../../system/thread.js";

/**
 * Closes stdin, stdout or stderr, and returns the code of the error that this gave. /dev/null takes its number, since
 * otherwise one of our threads could be given it, and libuv aborts on closing a standard descriptor.
 */
export function closeStandard(fd: 0 | 1 | 2): string | undefined {
  if (process.platform === "win32" || !existsSync("/dev/null")) return close(fd);
  const libc = hasStartedThread() ? posixLibc() : undefined;
  if (libc) return replaceInOneStep(fd, libc);
  const code = close(fd);
  openSync("/dev/null", "r+");
  return code;
}

/** `dup2` hides the error of the close that it makes, so a duplicate is closed first. */
function replaceInOneStep(fd: number, libc: Libc): string | undefined {
  const duplicate = libc.dup(fd);
  const code = duplicate < 0 ? undefined : close(duplicate);
  const devNull = openSync("/dev/null", "r+");
  libc.dup2(devNull, fd);
  close(devNull);
  return code;
}

function close(fd: number): string | undefined {
  try {
    closeSync(fd);
    return undefined;
  } catch (error) {
    return systemCodeOf(error);
  }
}
