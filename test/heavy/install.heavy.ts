import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, before, test } from "node:test";
import { throughWorker } from "../helpers/copy.js";
import { needs, PATH_WITH_WAITS, ROOT, shell } from "../helpers/shell.js";
import { TOOLS } from "./project.js";

// Far from the checkout and from the other tests' link to it, so that nothing resolves by accident.
const cwd = mkdtempSync(join(tmpdir(), "tqdm-install-"));
const env = {
  PATH: PATH_WITH_WAITS,
  NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS,
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_yes: "true",
};
const run = (script) => shell(`set -e; ${script}`, { cwd, env, timeout: 300_000 });
const SOURCES = { tarball: `${cwd}/package.tgz`, "git URL": `git+file://${cwd}/repo` };

before(async () => {
  const { status, err } = await run(`
    mkdir repo; tar -C ${ROOT} -cf - --exclude node_modules --exclude dist --exclude .git . | tar -C repo -xf -; cd repo
    git init -q; git add -A; git -c user.name=test -c user.email=test@example.com commit -qm test
    ln -s ${ROOT}/node_modules .; npm pack --silent; mv *.tgz ../package.tgz`);
  assert.equal(status, 0, err);
});
after(() => rmSync(cwd, { recursive: true, force: true }));

for (const [name, source] of Object.entries(SOURCES)) {
  test(`installs from a ${name}, with its own files and its fast path`, needs("git"), async () => {
    const { status, out, err } = await run(`
      cd $(mktemp -d -p .); echo {} >package.json; npm install --silent ${source}; PATH=$PWD/node_modules/.bin:$PATH
      tqdm --version; tqdm --manpath . --comppath .; ls tqdm*
      head -c 6000000 /dev/zero >zeros
      ${throughWorker("zeros")} | tqdm --bytes --zero_copy --desc 漢 --ncols 60 --log debug 2>log | wc -c; cat log >&2
      node -p 'typeof require("tqdm-node").formatMeter'`);
    assert.equal(status, 0, err);
    assert.match(out, /^\d+\.\d+\.\d+\ntqdm\.1\ntqdm_completion\.sh\n18000000\nfunction\n$/);
    if (process.platform === "linux") assert.match(err, /copied by splice/);
  });
}

// NEW_NODE is the path of a Node 24, which .ci/run takes from conda-forge. npm 12 doesn't run on Node 20.
const { NEW_NODE } = process.env;
const readmeLine = (start) => new RegExp(`^${start}[^#\\n]*`, "m").exec(readFileSync(`${ROOT}/README.md`, "utf8"))[0];

for (const version of ["10.9.11", "11.21.3", "12.2.3"]) {
  test(`the README's install lines work with npm ${version}`, { skip: !NEW_NODE && "needs NEW_NODE" }, async () => {
    const home = join(cwd, `npm-${version}`);
    const { status, out, err } = await run(`
      npm install --silent --prefix ${home} npm@${version}
      export PATH=${home}/node_modules/.bin:${dirname(NEW_NODE)}:$PATH npm_config_prefix=${home}/global
      cd repo; npm --version
      ${readmeLine("seq 9999 \\| npx")}
      ${readmeLine("npm install -g")} >/dev/null
      seq 3 | ${home}/global/bin/tqdm`);
    assert.equal(status, 0, err);
    assert.equal(out, `${version}\n1\n2\n3\n`);
    assert.match(err, /^49995000it /m);
  });
}

test("pnpm installs it, since nothing in it has an install script", async () => {
  const { status, out, err } = await run(`
    cd $(mktemp -d -p .); echo {} >package.json
    ${TOOLS}/.bin/pnpm add --registry "$(npm config get registry)" --store-dir store ${SOURCES.tarball} >&2
    head -c 6000000 /dev/zero >zeros
    ${throughWorker("zeros")} | node_modules/.bin/tqdm --bytes --zero_copy --log debug 2>log | wc -c; cat log`);
  assert.equal(status, 0, err);
  assert.match(out, process.platform === "linux" ? /^18000000\n.*copied by splice/s : /^18000000\n/);
});

test("an install takes 5 MB at most", async () => {
  const { out } = await run(
    `cd $(mktemp -d -p .); echo {} >package.json; npm install --silent ${SOURCES.tarball}; du -sk node_modules`,
  );
  assert.ok(Number.parseInt(out, 10) <= 5120, out);
});

test("the tarball is clean under publint and arethetypeswrong", async () => {
  const { status, out, err } = await run(
    `${ROOT}/node_modules/.bin/publint --strict package.tgz; ${ROOT}/node_modules/.bin/attw package.tgz`,
  );
  assert.equal(status, 0, out + err);
});
