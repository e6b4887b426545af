import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { parse } from "../../../src/cli/arguments/parse.js";
import { commandLine } from "../../helpers/facts.js";

describe("a command's label is its program, and never an argument", () => {
  for (const [line, label] of [
    ["-x gzip -pSECRET", "gzip"],
    ["-x ./job SECRET", "job"],
    ["-x env -i A=SECRET nice -n 5 timeout 2h gzip f", "gzip"],
    ["-x sudo -u mysql gzip f", "gzip"],
    ["-x sudo unknown SECRET f", "sudo"],
    ["-x nice missing --password make", "nice"],
    ["-x timeout -s KILL 5 gzip", "gzip"],
    ["--shell 'A=$(grep a f) gzip'", "gzip"],
    ["-x sh script SECRET", "sh"],
    [`-x sh -ec 'cd d && A="b make" exec >make nice gzip -c | grep x'`, "gzip"],
    ["-x sh -c 'for f in make; do gzip $f; done'", "gzip"],
    ["-x sh -c '$SECRET'", "sh"],
    ["--shell 'mysql -pSECRET | gzip'", "mysql"],
    ["-x 'mysql -pSECRET'", "mysql"],
    ["-x A=SECRET gzip", "A"],
    [`-x ${"a".repeat(50)}`, "a".repeat(40)],
    ["-x make gzip", "make"],
    ["-x flock -w 5 make gzip", "gzip"],
    ["-x flock 1.5 -n lock gzip", "gzip"],
    ["-x flock lock-1 gzip", "gzip"],
    ["-x nice 0x1f 0,2-3 10.5s gzip", "gzip"],
    ["-x nice 5x gzip", "nice"],
    ["-x nice x5 gzip", "nice"],
    ["-x env a-b=c gzip", "env"],
    ["-x env LONG=1 gzip", "gzip"],
    ["-x sudo --user mysql -Eg make --group=yes gzip", "gzip"],
    ["-x sudo --preserve-env gzip make", "gzip"],
    ["-x timeout --kill-after soon gzip", "gzip"],
    ["-x sudo --user=x SECRET gzip", "sudo"],
    ["-x nice", "nice"],
    [`--shell '"gzip" f'`, "gzip"],
    ["--shell 'if ! LONG=1 time gzip; then make; fi'", "gzip"],
    ["--shell '$(make) gzip; grep'", "grep"],
  ]) {
    test(line, () => assert.equal(parse(...commandLine(line)).job.settings.desc, label));
  }
});
