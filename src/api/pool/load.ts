import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { attempt } from "../../system/attempt.js";

type Work = (...args: unknown[]) => unknown;
type Exports = Partial<Record<string, unknown>>;
type Tsx = { tsImport(url: string, parent: string): Promise<Exports> };

/** The function that the module at this URL exports under this name. */
export async function loadFunction(url: string, name: string): Promise<Work> {
  const exported: Exports = await import(url).catch((error) => importTypeScript(url, error));
  // CommonJS exports may all be under `default`.
  const work = [exported[name], Object(exported.default)[name]].find((candidate) => typeof candidate === "function");
  if (!work)
    throw new TypeError(`tqdm: ${url} exports no function named "${name}"; export one, or set the name option`);
  return work;
}

/** The hooks that let a program under tsx import TypeScript don't reach its worker threads. */
async function importTypeScript(url: string, error: NodeJS.ErrnoException): Promise<Exports> {
  if (error?.code !== "ERR_UNKNOWN_FILE_EXTENSION" || !/\.[cm]?tsx?$/.test(url)) throw error;
  const api = attempt(() => createRequire(url).resolve("tsx/esm/api"));
  // Its CommonJS form can't find its own hooks.
  if (api) return ((await import(pathToFileURL(api.replace(/\.cjs$/, ".mjs")).href)) as Tsx).tsImport(url, url);
  throw new TypeError(
    `tqdm: this Node can't import ${url}; install tsx in that project, or name the compiled .js file`,
  );
}
