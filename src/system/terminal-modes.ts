import { systemClock } from "./clock.js";
import { linuxLibc } from "./libc.js";
import { spawnSync } from "./spawn.js";
import { currentThreadId } from "./thread.js";

export interface TerminalModes {
  /** Typed text is shown. */
  echoes: boolean;
  /** Input comes a line at a time. A shell's line editor turns this off, as do editors and pagers. */
  isLineMode: boolean;
}

const LOCAL_FLAGS = 3;
const ECHO = 8;
const ICANON = process.arch === "ppc64" ? 0x100 : 2;
const USUAL: TerminalModes = { echoes: true, isLineMode: true };
/** Running stty takes milliseconds, so its answer is kept for this long. */
const STTY_SECONDS = 0.25;

/** Returns the way to read a terminal's modes: by tcgetattr, or else by stty. */
export function modeReader(fd: number): () => TerminalModes {
  // A worker that is terminated while it loads koffi aborts the whole process.
  const tcgetattr = currentThreadId() === 0 ? linuxLibc()?.tcgetattr : undefined;
  const termios = new Uint32Array(32);
  let last = { modes: USUAL, readAt: -Infinity };
  return () => {
    if (tcgetattr) {
      const flags = tcgetattr(fd, termios) === 0 ? (termios[LOCAL_FLAGS] ?? 0) : ECHO | ICANON;
      return { echoes: (flags & ECHO) !== 0, isLineMode: (flags & ICANON) !== 0 };
    }
    if (systemClock() - last.readAt > STTY_SECONDS) last = { modes: askStty(fd), readAt: systemClock() };
    return last.modes;
  };
}

function askStty(fd: number): TerminalModes {
  const { stdout } = spawnSync("stty", ["-a"], { stdio: [fd, "pipe", "ignore"], encoding: "latin1", timeout: 1000 });
  const words = stdout?.split(/\s+/) ?? [];
  return { echoes: !words.includes("-echo"), isLineMode: !words.includes("-icanon") };
}
