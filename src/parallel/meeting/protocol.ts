// Besides progress records, a guest and the owner exchange these, each as a line of JSON.
import type { Socket } from "node:net";
import type { Frame } from "../../display/display.js";
import { lineReaderState, readLines } from "../../pipe/count/line-reader.js";
import { parseJson } from "../../remote/record.js";

export const HEARTBEAT_MS = 250;
/** After this long without a word, the other side is taken to be stopped. */
export const SILENCE_MS = 1500;

export interface Message {
  /** Guest: take the bars away, I want to write. */
  hold?: true;
  /** Owner: they are away. */
  held?: { isMidLine: boolean };
  /** Guest: I have written, and this was the end of it. */
  release?: string;
  /** Owner, as its heartbeat: how many rows a successor has to erase. */
  painted?: number;
}

/** What a command can do on the shared terminal, as its owner or as a guest. */
export interface Role {
  show(shown: Frame): boolean;
  hold(): void;
  release(tail: string): void;
  /** Set once every hold has taken effect. */
  readonly cleared: { isMidLine: boolean } | undefined;
  leave(): Promise<void> | void;
}

export function send(socket: Socket, message: Message): void {
  socket.write(`${JSON.stringify(message)}\n`);
}

export function onMessages(socket: Socket, receive: (message: Message) => void): void {
  const state = lineReaderState(Buffer.from("\n"));
  socket.on("error", () => {});
  socket.on("data", (chunk: Buffer) => readLines(state, chunk, (line) => receive(Object(parseJson(line.toString())))));
}
