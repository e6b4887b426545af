import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { folder, needs, ROOT, shell } from "../helpers/shell.js";

const bin = `${__dirname}/node_modules/.bin`;
const KERNELS = {
  tslab: {
    argv: [`${bin}/tslab`, "kernel", "--js", "--config-path", "{connection_file}"],
    load: 'const { Tqdm, trange } = require("tqdm-node");',
  },
  deno: {
    argv: [`${bin}/deno`, "jupyter", "--kernel", "--conn", "{connection_file}"],
    load: 'import { Tqdm, trange } from "tqdm-node";',
  },
};
const CELL = `
  const nap = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  for (const a of trange(2, { desc: "<b>outer" })) for (const b of trange(3, { desc: "inner", leave: false })) await nap(120);
  for (const c of trange(3, { desc: "busy" })) for (const end = Date.now() + 120; Date.now() < end; );
  new Tqdm({ desc: "broken", total: 4 }).close("failed");
  await nap(300);`;

for (const [name, { argv, load }] of Object.entries(KERNELS)) {
  test(`under ${name}, bars are HTML that is updated in place`, needs("/usr/bin/python3"), async () => {
    const cwd = folder({ cell: load + CELL, "package.json": '{"dependencies":{"tqdm-node":"*"}}' });
    mkdirSync(`${cwd}/kernels/${name}`, { recursive: true });
    writeFileSync(
      `${cwd}/kernels/${name}/kernel.json`,
      JSON.stringify({ argv, display_name: name, language: "javascript" }),
    );
    const install = `mkdir -p node_modules/tqdm-node; cp -r ${ROOT}/{dist,package.json} node_modules/tqdm-node`;
    const env = { HOME: cwd, JUPYTER_PATH: cwd, DENO_NO_UPDATE_CHECK: "1" };
    const { out, err } = await shell(`${install}; /usr/bin/python3 ${__dirname}/run-cell.py ${name} <cell`, {
      cwd,
      env,
      timeout: 120_000,
    });
    assert.ok(out, err);
    const { status, messages } = JSON.parse(out);
    assert.equal(status, "ok", out);
    assert.deepEqual(
      messages.filter(({ type }) => type === "stream"),
      [],
    );

    const framesOf = ({ transient }) =>
      messages
        .filter((message) => message.transient?.display_id === transient.display_id)
        .map(({ data }) => data["text/html"]);
    const [nested, busy, broken, ...rest] = messages.filter(({ type }) => type === "display_data").map(framesOf);
    assert.deepEqual(rest, []);
    assert.ok(nested.some((html) => /&#60;b&#62;outer.*inner/.test(html)));
    assert.match(nested.at(-1), /^(?!.*inner).*data-status="done".*#2da44e.*2\/2/);
    assert.ok(busy.some((html) => html.includes("1/3")));
    assert.match(broken.at(-1), /#e5534b.*, failed\]<\/span><\/div>/);
  });
}
