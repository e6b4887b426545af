import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { flagOf, OPTION_NAMES } from "../../src/options/table.js";
import { needs, ROOT, shell } from "../helpers/shell.js";

const HOME = "export HOME=$PWD; unset XDG_DATA_HOME XDG_CONFIG_HOME";

test("--setup writes four files and names them, and can be run twice", async () => {
  const { out, cwd } = await shell(`${HOME}; tqdm --setup >/dev/null && tqdm --setup; find $PWD -type f | sort`);
  const files = out.split("\n").filter((line) => line.startsWith(cwd));
  assert.deepEqual(
    files.map((path) => path.slice(cwd.length)),
    [
      "/.config/fish/completions/tqdm.fish",
      "/.local/share/bash-completion/completions/tqdm",
      "/.local/share/man/man1/tqdm.1",
      "/.local/share/zsh/site-functions/_tqdm",
    ],
  );
  assert.ok(files.every((path) => out.includes(`  ${path}\n`)));
});

test("the lines that --setup asks for work, wherever the folders are", needs("zsh"), async () => {
  const { out } = await shell(`${HOME}; XDG_DATA_HOME="$PWD/it's here" tqdm --setup >said
    eval "$(grep -E '^  (export|\\.) ' said)"; complete -p tqdm; grep -c "^.TH TQDM" "\${MANPATH%%:*}/man1/tqdm.1"
    zsh -fc "$(grep fpath= said); autoload compinit; compinit -u -D; echo \\$_comps[tqdm]"`);
  assert.equal(out, "complete -F _tqdm tqdm\n1\n_tqdm\n");
});

test("a folder that can't be written gets one line", async () => {
  const { status, frames } = await shell(`${HOME}; touch .local; tqdm --setup`);
  assert.deepEqual([status, frames.length, /^tqdm: can't write ".*tqdm\.1"/.test(frames[0])], [1, 1, true]);
});

test("-h fits two screens, and names only options that exist", async () => {
  const lines = (await shell("tqdm -h")).out.trimEnd().split("\n");
  const known = [...OPTION_NAMES.map(flagOf), "--help"];
  assert.ok(lines.length <= 48 && lines.every((line) => line.length <= 80));
  assert.deepEqual(
    lines
      .join(" ")
      .match(/--\w+/g)
      .filter((flag) => !known.includes(flag)),
    [],
  );
  assert.ok(lines.at(-1).includes(JSON.parse(readFileSync(`${ROOT}/package.json`, "utf8")).version));
});
