// The package in a browser: bars count and call `onProgress` and the user's own displays, and nothing is drawn.
// The build replaces each `NAME.ts` that has a `NAME.browser.ts` beside it.
import type * as Node from "./index.js";

export * from "./api/portable.js";

export const configure: typeof Node.configure = () => {};
export const suspend: typeof Node.suspend = <Result>(fn: () => Result) => fn();
export const write: typeof Node.write = (text = "", { file } = {}) =>
  void (file ? file.write(`${text}\n`) : console.log(`${text}`));
export const threadMap: typeof Node.threadMap = () => refuse("threadMap");
export const processMap: typeof Node.processMap = () => refuse("processMap");

function refuse(name: string): never {
  throw new Error(`tqdm: ${name} needs Node's workers, and this is the browser build; use map, or run it under Node`);
}
