import { isTerminal } from "../../system/terminal.js";
import { DescriptorOutput } from "../descriptor-output.js";
import type { Output } from "../display.js";
import type { Surface } from "../surface.js";

let users = 0;
let undo: (() => void)[] = [];

/** Makes what the program prints on the bars' terminal appear above them. Returns the way to stop. */
export function captureConsole(surface: Surface, output: Output): (() => void) | undefined {
  if (!(output instanceof DescriptorOutput && output.isTTY)) return undefined;
  if (users++ === 0) {
    if (isTerminal(1)) undo.push(wrapWrite(process.stdout, surface));
    if (isTerminal(2)) undo.push(wrapWrite(process.stderr, surface));
  }
  return () => {
    if (--users > 0) return;
    for (const restore of undo) restore();
    undo = [];
  };
}

function wrapWrite(stream: NodeJS.WriteStream, surface: Surface): () => void {
  const own = Object.getOwnPropertyDescriptor(stream, "write");
  const original = stream.write;
  let isActive = true;
  function write(this: unknown, ...args: unknown[]): boolean {
    if (!isActive) return Reflect.apply(original, this, args);
    const [chunk] = args;
    if (
      stream.isTTY &&
      (chunk instanceof Uint8Array || (typeof chunk === "string" && isUtf8(args[1]))) &&
      surface.divert(chunk)
    ) {
      // An empty write still calls the caller's callback.
      return Reflect.apply(original, this, ["", ...args.slice(1)]);
    }
    surface.hold();
    try {
      return Reflect.apply(original, this, args);
    } finally {
      surface.release(typeof chunk === "string" || chunk instanceof Uint8Array ? chunk : "");
    }
  }
  stream.write = write;
  return () => {
    isActive = false;
    // Whoever wrapped it after us still calls ours.
    if (stream.write !== write) return;
    if (own) Object.defineProperty(stream, "write", own);
    else Reflect.deleteProperty(stream, "write");
  };
}

function isUtf8(encoding: unknown): boolean {
  return typeof encoding !== "string" || /^utf-?8$/i.test(encoding);
}
