type Call = (...args: unknown[]) => number;

/** C library calls, through the optional `koffi`. Each returns -1 on failure. */
export interface Libc {
  declare(prototype: string): Call;
  errno(): number;
}

interface Koffi {
  load(library: null): { func(prototype: string): Call };
  errno(): number;
}

export function loadLibc(): Libc | undefined {
  try {
    const koffi = require("koffi") as Koffi;
    const library = koffi.load(null);
    return { declare: (prototype) => library.func(prototype), errno: () => koffi.errno() };
  } catch {
    return undefined;
  }
}
