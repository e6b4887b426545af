import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";
import { user } from "../helpers/jobs.js";
import { LINUX, ROOT } from "../helpers/shell.js";

const page = readFileSync(join(ROOT, "docs/jobs.md"), "utf8");
const script = /^#!\/bin\/sh\n.*?(?=```)/ms.exec(page)[0];
const STARTERS = { cron: /^0 2 \* \* \* (.*)/m.exec(page)[1], systemd: /^ExecStart=(.*)/m.exec(page)[1] };

for (const [starter, line] of Object.entries(STARTERS)) {
  test(`the nightly backup, as ${starter} starts it`, LINUX, async () => {
    const me = user();
    const bin = join(me.cwd, "bin");
    const here = (text) => text.replaceAll("/usr/local/bin", bin).replaceAll("/srv/backup", me.cwd);
    mkdirSync(bin);
    writeFileSync(join(bin, "backup-shop"), here(script), { mode: 0o755 });
    const night = (dump) => {
      writeFileSync(join(bin, "pg_dump"), `#!/bin/sh\n${dump}\n`, { mode: 0o755 });
      return me.shell(`env -i HOME=$HOME PATH=${bin}:$PATH sh -c '${here(line)}'`);
    };
    const backup = () => gunzipSync(readFileSync(join(me.cwd, "shop.sql.gz"))).toString();

    const good = await night("seq 1000");
    assert.deepEqual([good.status, good.out, good.err], [0, "", ""]);
    const first = backup();
    assert.match(first, /^1\n.*\n1000\n$/s);
    assert.equal((await night("seq 2000; exit 4")).status, 4);
    assert.equal((await night("seq 3")).status, 1);
    assert.equal(backup(), first);
    assert.match((await me.shell("tqdm --jobs shop")).out, /failed \(exit 4\).*\n.*failed \(too small\)/);
  });
}
