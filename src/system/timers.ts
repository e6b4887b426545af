// The real timers. A test's fake ones would make an open bar's interval run for ever, and jsdom's can't be unref'd.
const { setTimeout, setInterval, clearInterval } = globalThis.process?.getBuiltinModule?.("node:timers") ?? globalThis;
/** Fake timers that were installed before this module was loaded have replaced Node's own module too. */
const areFake = "clock" in setInterval;

/** Never keeps the process alive. Returns the way to cancel it. */
export function every(ms: number, action: () => void): () => void {
  return areFake ? () => {} : inBackground(setInterval(action, ms));
}

/** Never keeps the process alive. Returns the way to cancel it. */
export function after(ms: number, action: () => void): () => void {
  return inBackground(setTimeout(action, ms));
}

function inBackground(timer: NodeJS.Timeout): () => void {
  // A browser's timer is a number.
  timer.unref?.();
  return () => clearInterval(timer);
}
