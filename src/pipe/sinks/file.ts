import { closeSync, constants, fstatSync, ftruncateSync, open, rmSync } from "node:fs";
import { promisify } from "node:util";
import { attempt } from "../../system/attempt.js";
import { rawPath } from "../../system/raw-path.js";
import { onOutput } from "../copy/io.js";
import type { Sink } from "./sink.js";

/** An output that is open, and what the sink that writes to it has to be wrapped in. */
export interface OpenOutput {
  fd: number;
  wrap(inner: Sink): Sink;
  isReplacement?: boolean;
}

/** Opens a file or device to be overwritten. It is emptied only at the first byte, or once an input has ended whole. */
export async function openInPlace(path: string): Promise<OpenOutput> {
  // Not openSync: opening a named pipe waits for its reader.
  const openWith = (flags: number): Promise<number> =>
    promisify(open)(rawPath(path), constants.O_WRONLY | constants.O_CREAT | flags, 0o666);
  const created = await openWith(constants.O_EXCL).catch(() => undefined);
  const fd = created ?? (await openWith(0));
  let hasBegun = false;
  const begin = (): void => {
    if (!hasBegun && fstatSync(fd).isFile()) onOutput(() => ftruncateSync(fd));
    hasBegun = true;
  };
  const removeIfUnused = (): void => {
    if (!hasBegun && created !== undefined) attempt(() => rmSync(rawPath(path)));
  };
  const wrap = (inner: Sink): Sink => ({
    ...inner,
    async write(chunk, onWritten) {
      begin();
      await inner.write(chunk, onWritten);
    },
    async finish(isWhole) {
      if (isWhole) begin();
      await inner.finish(isWhole);
      // Some file systems, such as NFS, report a failed write only now.
      onOutput(() => closeSync(fd));
      removeIfUnused();
    },
    abort: () => inner.abort().finally(removeIfUnused),
  });
  return { fd, wrap };
}
