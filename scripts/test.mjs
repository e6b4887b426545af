// Runs the test files whose names end as the first argument says. Further arguments name files or folders to search.
//
// Node 20 expands no `**`, and the shell of Windows expands nothing, so the files are listed here.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const [suffix, ...chosen] = process.argv.slice(2);
const isHeavy = suffix === ".heavy.ts";

function filesIn(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .filter((name) => name !== "node_modules")
    .flatMap((name) => filesIn(join(path, name)));
}

const files = (chosen.length > 0 ? chosen : ["test"]).flatMap(filesIn).filter((path) => path.endsWith(suffix));
if (files.length === 0) {
  console.error(`No file there ends in ${suffix}. Name a test file or a folder of tests.`);
  process.exit(2);
}

const env = { ...process.env };
// Extra certificates slow every start of Node, and only the heavy tests install anything.
if (!isHeavy) delete env.NODE_EXTRA_CA_CERTS;

const preloads = ["--require", "tsx/cjs", "--require", "./test/helpers/environment.ts"];
// Most tests wait for other processes, so more of them run at once than there are cores on a small machine.
const runner = ["--test", "--test-reporter=spec", `--test-concurrency=${isHeavy ? 1 : 5}`];
const { status } = spawnSync(process.execPath, [...preloads, ...runner, ...files], { stdio: "inherit", env });
process.exitCode = status ?? 1;
