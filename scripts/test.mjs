// Runs the test files whose names end as the first argument says. Further arguments name files or folders to search.
//
// Node 20 expands no `**`, and the shell of Windows expands nothing, so the files are listed here.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { run } from "node:test";
import { spec } from "node:test/reporters";

const [suffix, ...chosen] = process.argv.slice(2);
const isHeavy = suffix === ".heavy.ts";

function filesIn(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .filter((name) => name !== "node_modules")
    .flatMap((name) => filesIn(join(path, name)));
}

const found = (chosen.length > 0 ? chosen : ["test"]).flatMap(filesIn).filter((path) => path.endsWith(suffix));
if (found.length === 0) {
  console.error(`No file there ends in ${suffix}. Name a test file or a folder of tests.`);
  process.exit(2);
}
// The unit tests go last. They are short, so they fill the time in which the last slow tests are waiting.
const isUnit = (path) => path.endsWith(".unit.test.ts");
const files = [...found.filter((path) => !isUnit(path)), ...found.filter(isUnit)];

// Extra certificates slow every start of Node, and only the heavy tests install anything.
if (!isHeavy) delete process.env.NODE_EXTRA_CA_CERTS;
// Each test file is started with the options of this process.
process.execArgv.push("--require", "tsx/cjs", "--require", "./test/helpers/environment.ts");

run({ files, concurrency: isHeavy ? 1 : Number(process.env.TEST_FILES_AT_ONCE ?? 5) })
  .on("test:fail", () => {
    process.exitCode = 1;
  })
  .compose(new spec())
  .pipe(process.stdout);
