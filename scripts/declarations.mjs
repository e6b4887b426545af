import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "rolldown";
import { dts } from "rolldown-plugin-dts";

const ALL = "dist/all-types";

/** Writes dist/NAME.d.ts for each entry. One file for each source file would be a fifth of an install. */
export async function writeDeclarations(entries) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  // Checking the types is `npm run typecheck`'s job, and would be half of the build's time.
  execFileSync(process.execPath, [tsc, "-d", "--noCheck", "--emitDeclarationOnly", "--outDir", ALL], {
    stdio: "inherit",
  });
  await build({
    input: Object.fromEntries(Object.entries(entries).map(([name, source]) => [name, `${ALL}/${source}.d.ts`])),
    external: [/^node:/],
    plugins: [dts({ dtsInput: true, emitDtsOnly: true, tsconfig: false })],
    output: { dir: "dist" },
  });
  rmSync(ALL, { recursive: true });
}
