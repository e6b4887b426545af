import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { generatedFiles } from "../../scripts/generators/files.js";
import { needs, ROOT, shell } from "../helpers/shell.js";
import { terminal } from "../helpers/tmux.js";

test("the generated files are fresh (npm run generate)", () => {
  for (const [path, text] of Object.entries(generatedFiles()))
    assert.equal(readFileSync(join(ROOT, path), "utf8"), text, path);
});

test("the man page is clean", needs("mandoc"), async () => {
  const { status, out, err } = await shell(`mandoc -Tlint ${ROOT}/man/tqdm.1`);
  assert.deepEqual([status, out + err], [0, ""]);
});

for (const [name, command, setUp] of [
  ["bash", "bash --norc", `source ${ROOT}/completions/tqdm.bash`],
  ["zsh", "zsh -f", `fpath=(${ROOT}/completions $fpath); autoload compinit; compinit -u -D`],
  ["fish", "fish --no-config", `source ${ROOT}/completions/tqdm.fish`],
]) {
  test(`${name} completes options and their values`, needs("tmux", name), async (t) => {
    const screen = terminal(t, `mkdir 'my folder' a:b; HOME=$PWD ${command}`, { columns: 200 });
    screen.type(`${setUp}; echo re''ady`, "Enter");
    await screen.shows(/ready/);
    screen.type("tqdm --disp", "Tab");
    await screen.shows(/--display/);
    screen.type("js", "Tab");
    await screen.shows(/--display[ =]json/);
    screen.type(" --leave f", "Tab");
    await screen.shows(/--leave false/);
    screen.type(" --bytes cas", "Tab");
    await screen.shows(/--bytes case\.sh/);
    screen.type(" --wait --spar", "Tab");
    await screen.shows(/--wait --sparse/);
    screen.type("C-u", "tqdm --total @cas", "Tab");
    await screen.shows(/--total @case\.sh/);
    screen.type(" --total=@my", "Tab");
    await screen.shows(/--total=@my\\ folder\//);
    screen.type(" --total @a:", "Tab");
    await screen.shows(/--total @a\\?:b\//);
    screen.type(" --exec -- sha256s", "Tab");
    await screen.shows(/-- sha256sum/);
    screen.type("C-u", "tqdm --bytes -x sha512s", "Tab");
    await screen.shows(/-x sha512sum/);
    screen.type(" cas", "Tab");
    await screen.shows(/-x sha512sum +case\.sh/);
  });
}
