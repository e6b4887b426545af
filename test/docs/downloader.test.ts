import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { folder, ROOT, shell, start, until } from "../helpers/shell.js";

const source = /^\/\/ download\.mjs\n.*?(?=^```)/ms.exec(readFileSync(join(ROOT, "docs/library.md"), "utf8"))[0];
const DATA = randomBytes(100_000);
const HALF = DATA.length / 2;

test("the downloader retries, stops at Ctrl-C, and resumes", async (t) => {
  const cwd = folder({ "download.mjs": source });
  const hasHalf = (name) => statSync(join(cwd, `${name}.part`), { throwIfNoEntry: false })?.size === HALF;
  const starts = { cut: [], hangs: [], missing: [] };
  const server = createServer(async ({ url, headers }, response) => {
    const name = url.slice(1);
    const from = Number(/\d+/.exec(headers.range ?? "0")[0]);
    starts[name].push(from);
    if (name === "missing") return response.writeHead(404).end();
    if (from > 0) {
      const range = `bytes ${from}-${DATA.length - 1}/${DATA.length}`;
      return response.writeHead(206, { "content-range": range }).end(DATA.subarray(from));
    }
    response.writeHead(200, { "content-length": DATA.length }).write(DATA.subarray(0, HALF));
    if (name === "cut") await until(() => hasHalf(name)).then(() => response.destroy());
  }).listen(0, "127.0.0.1");
  t.after(() => server.close().closeAllConnections());
  await once(server, "listening");
  const line = (names) => `exec node download.mjs http://127.0.0.1:${server.address().port}/{${names}}`;

  const first = start(line("cut,hangs"), { cwd });
  await until(() => hasHalf("hangs") && statSync(join(cwd, "cut"), { throwIfNoEntry: false }));
  first.child.kill("SIGINT");
  assert.equal((await first.ended).status, 130);
  const { status, last } = await shell(line("cut,hangs,missing"), { cwd });
  assert.deepEqual([status, starts], [1, { cut: [0, HALF], hangs: [0, HALF], missing: [0, 0, 0, 0] }]);
  assert.match(last, /missing: status 404$/);
  for (const name of ["cut", "hangs"]) assert.ok(readFileSync(join(cwd, name)).equals(DATA));
});
