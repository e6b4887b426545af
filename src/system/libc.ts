import { attempt } from "./attempt.js";

type Call = (...args: unknown[]) => number;

/** C library calls. Each returns -1 on failure. */
export interface Libc {
  declare(prototype: string): Call;
  errno(): number;
}

interface Koffi {
  load(library: null): { func(prototype: string): Call };
  errno(): number;
}

/** For calls, constants and structures that are Linux's. */
export function loadLibc(): Libc | undefined {
  return process.platform === "linux" ? loadAnyLibc() : undefined;
}

/** Through koffi's optional binary package. koffi's main package has an install script, and isn't needed. */
export function loadAnyLibc(): Libc | undefined {
  return attempt(() => {
    const name = `@koromix/koffi-${process.platform}-${process.arch}`;
    const koffi: Koffi = require(name);
    const library = koffi.load(null);
    return { declare: (prototype) => library.func(prototype), errno: () => koffi.errno() };
  });
}
