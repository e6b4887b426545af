import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const ALL = "dist/all-types";

/** Writes the type declarations that these entries need to dist/types. The rest would be a fifth of an install. */
export function writeDeclarations(entries) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "-d", "--emitDeclarationOnly", "--outDir", ALL], { stdio: "inherit" });
  const needed = new Set(entries.map((entry) => join(entry)));
  for (const name of needed) {
    const text = readFileSync(`${ALL}/${name}.d.ts`, "utf8");
    mkdirSync(dirname(`dist/types/${name}`), { recursive: true });
    writeFileSync(`dist/types/${name}.d.ts`, text);
    for (const [, path] of text.matchAll(/"(\.[^"]*)\.js"/g)) needed.add(join(dirname(name), path));
  }
  rmSync(ALL, { recursive: true });
}
