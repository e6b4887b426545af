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

/** Only on Linux, through koffi's optional binary package. koffi's main package has an install script, and isn't needed. */
export function loadLibc(): Libc | undefined {
  if (process.platform !== "linux") return undefined;
  return attempt(() => {
    const name = `@koromix/koffi-linux-${process.arch}`;
    const koffi: Koffi = require(name);
    const library = koffi.load(null);
    return { declare: (prototype) => library.func(prototype), errno: () => koffi.errno() };
  });
}
