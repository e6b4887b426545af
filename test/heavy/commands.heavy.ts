// --exec in front of real programs.
import assert from "node:assert/strict";
import { test } from "node:test";
import { POSTGRES, startPostgres } from "../helpers/postgres.js";
import { needs, shell } from "../helpers/shell.js";

test("a dump that is killed halfway leaves the last good one", POSTGRES, async (t) => {
  const dump = "tqdm --bytes --display json --output db.sql";
  const { out, records } = await shell(
    `psql -qc 'create table t as select generate_series(1, 3000000)'
    ${dump} --exec -- pg_dump; cp db.sql good
    ${dump} --rate_limit 1M --exec -- pg_dump &
    until grep -qs ^COPY $(find /proc/$!/fd -lname '*#*') /dev/null; do sleep .05; done
    psql -qtc "select pg_terminate_backend(pid) from pg_stat_activity where application_name = 'pg_dump'" >/dev/null
    wait $!; echo $?; cmp db.sql good && grep -c 'dump complete' db.sql db.sql.partial`,
    { env: await startPostgres(t) },
  );
  assert.deepEqual([out, records.at(-1).status], ["1\ndb.sql:1\ndb.sql.partial:0\n", "failed"]);
});

test("a clone's reports become the bar, phase by phase", needs("git"), async () => {
  const pattern = String.raw`(?<desc>[\w ]+): +\d+% \((?<n>\d+)/(?<total>\d+)\)`;
  const { status, frames, records } = await shell(`git init -q origin; cd origin; seq 3000 | split -l 1 -a 4; git add .
    git -c user.name=test -c user.email=test@example.com commit -qm files; cd ..
    tqdm --display json --regex '${pattern}' --exec -- git clone --progress file://$PWD/origin copy`);
  const messages = frames.filter((line) => !line.startsWith("{"));
  assert.deepEqual(
    [status, messages[0], messages.filter((line) => line.includes("%"))],
    [0, "Cloning into 'copy'...", []],
  );
  assert.ok(records.every(({ rate }) => rate >= 0) && records.at(-1).n === records.at(-1).total);
});
