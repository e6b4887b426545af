import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import type { Settings } from "../options/table.js";
import { spawnSync } from "../system/spawn.js";
import { escapeControls } from "../text/escape.js";
import { shellWord } from "../text/shell-word.js";
import { installFile, type OwnPackage, ownPackage } from "./own-files.js";

/** Does what --manpath, --comppath and --setup ask for, and returns what to tell the user. */
export async function install({ manpath, comppath, setup }: Settings): Promise<string> {
  const own = await ownPackage();
  if (manpath) installFile(own, "man", join(manpath, "tqdm.1"));
  if (comppath) installFile(own, "bash", join(comppath, "tqdm_completion.sh"));
  return setup ? setUp(own) : "";
}

/** Installs the man page and the completions for this user. */
function setUp(own: OwnPackage): string {
  const data = xdgFolder("XDG_DATA_HOME", ".local/share");
  const targets = {
    man: join(data, "man/man1/tqdm.1"),
    bash: join(data, "bash-completion/completions/tqdm"),
    zsh: join(data, "zsh/site-functions/_tqdm"),
    fish: join(xdgFolder("XDG_CONFIG_HOME", ".config"), "fish/completions/tqdm.fish"),
  };
  for (const file of ["man", "bash", "zsh", "fish"] as const) installFile(own, file, targets[file]);
  const forMan = ["For man, add to your shell's profile:", `  export MANPATH=${shellWord(join(data, "man"))}:$MANPATH`];
  const lines = [
    `Wrote these files of ${own.name} ${own.version}:`,
    ...Object.values(targets).map((path) => `  ${path}`),
    ...(isFoundByMan(targets.man) ? [] : forMan),
    "For bash without the bash-completion package, add to ~/.bashrc:",
    `  . ${shellWord(targets.bash)}`,
    "For zsh, add to ~/.zshrc, before compinit:",
    `  fpath=(${shellWord(dirname(targets.zsh))} $fpath)`,
  ];
  return `${lines.map(escapeControls).join("\n")}\n`;
}

/** By the XDG rules, a relative path counts as none. */
function xdgFolder(variable: string, inHome: string): string {
  const given = process.env[variable] ?? "";
  return isAbsolute(given) ? given : join(homedir(), inHome);
}

/** Python tqdm has a page of the same name. */
function isFoundByMan(page: string): boolean {
  const { stdout } = spawnSync("man", ["-w", "tqdm"], { encoding: "utf8", timeout: 5000 });
  return Boolean(stdout?.startsWith(page));
}
