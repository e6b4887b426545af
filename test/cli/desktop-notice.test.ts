import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { notifierFor } from "../../src/cli/desktop-notice.js";
import { needs, shell } from "../helpers/shell.js";

const DESKTOP = { DISPLAY: ":0", SSH_CONNECTION: "", SSH_TTY: "", TERM: "xterm", VTE_VERSION: "" };
const notifier = (line) => `printf '#!/bin/sh\\n%s\\n' '${line}' >notify-send; chmod +x notify-send; PATH=$PWD:$PATH`;
const RECORDING = notifier('printf "%s|" "$@" >>noted');

describe("--notify desktop", { concurrency: 4 }, () => {
  test("one notice has the label as data, the outcome and the time", async () => {
    const job = `tqdm --desc='-u $(x) "<b>' --notify desktop -x sh -c 'exit 3'; echo $?; cat noted`;
    const { out } = await shell(`${RECORDING}; ${job}`, { env: DESKTOP });
    assert.match(out, /^3\n--app-name=tqdm\|--\|-u \$\(x\) "<b>\|failed \(exit 3\) after 0:0\d\|$/);
  });

  for (const [name, setUp, env] of [
    ["over ssh", RECORDING, { SSH_CONNECTION: "a" }],
    ["where the notifier fails", notifier("exit 1"), {}],
  ]) {
    test(`${name}, the terminal gets its code and the bell`, needs("script"), async () => {
      const job = String.raw`seq 2 | tqdm --desc \"$(printf '4;a\ab')\" --null --notify desktop 2>/dev/null`;
      const { out } = await shell(`${setUp}; script -qec "${job}" /dev/null`, { env: { ...DESKTOP, ...env } });
      assert.equal(out.replace(/0:0\d/, "T"), "\x1b]9;tqdm: 4,a\\x07b: done after T\x1b\\\x07");
    });
  }

  test("on macOS the label is an argument of a fixed script", () => {
    const words = notifierFor('" & (do shell script "x")', "done", {}, "darwin");
    assert.deepEqual(words.slice(-3), ["--", '" & (do shell script "x")', "done"]);
    assert.doesNotMatch(words.slice(0, -3).join(), /do shell/);
  });
});
