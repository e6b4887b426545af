import type { Kind } from "../../src/options/kinds.js";
import { flagOf, OPTION_NAMES, OPTIONS } from "../../src/options/table.js";

const NOTICE = "# Generated from the option table by `npm run generate`.";

interface Completion {
  flag: string;
  summary: string;
  /** Unset for an option that needs no value. */
  value?: Kind["complete"] | "free";
}

const COMPLETIONS: Completion[] = [
  ...OPTION_NAMES.map((name) => {
    const { kind, help } = OPTIONS[name];
    return {
      flag: flagOf(name),
      summary: help.split(/[.:;](?: |$)/)[0] ?? "",
      value: kind.takes ? undefined : (kind.complete ?? "free"),
    };
  }),
  { flag: "--help", summary: "Print a summary of the options" },
  { flag: "--version", summary: "Print the version" },
];

export function bashCompletion(): string {
  const cases = COMPLETIONS.filter(({ value }) => value).map(({ flag, value }) => {
    const generator = Array.isArray(value) ? `-W "${value.join(" ")}"` : value === "file" ? "-f" : "-d";
    return `    ${flag}) ${value === "free" ? "" : `kind=(${generator}) `};;`;
  });
  return `${NOTICE}
_tqdm() {
  local word=\${COMP_WORDS[COMP_CWORD]} before=\${COMP_WORDS[COMP_CWORD - 1]} kind=() match
  # bash splits --name=value into three words.
  if [[ $word == = ]]; then word=; elif [[ $before == = ]]; then before=\${COMP_WORDS[COMP_CWORD - 2]}; fi
  case $before in
${cases.join("\n")}
    *) if [[ $word == -* ]]; then kind=(-W "${COMPLETIONS.map(({ flag }) => flag).join(" ")}"); else kind=(-f); fi ;;
  esac
  COMPREPLY=()
  ((\${#kind[@]})) || return 0
  [[ \${kind[0]} == -W ]] || compopt -o filenames 2>/dev/null
  while IFS= read -r match; do COMPREPLY+=("$match"); done < <(compgen "\${kind[@]}" -- "$word")
}
complete -F _tqdm tqdm
`;
}

export function zshCompletion(): string {
  const actions = { free: " ", file: "_files", directory: "_files -/" };
  const specs = COMPLETIONS.map(({ flag, summary, value }) => {
    const action = typeof value === "object" ? `(${value.join(" ")})` : value && actions[value];
    const spec = `${flag}${action ? "=" : ""}[${summary.replace(/[[\]:\\]/g, "\\$&")}]${action ? `:value:${action}` : ""}`;
    return `  '${spec.replaceAll("'", "'\\''")}' \\\n`;
  });
  return `#compdef tqdm\n${NOTICE}\n_arguments -S \\\n${specs.join("")}  '*:file:_files'\n`;
}

export function fishCompletion(): string {
  const arguments_ = { free: " -x", file: " -r -F", directory: " -x -a '(__fish_complete_directories)'" };
  const lines = COMPLETIONS.map(({ flag, summary, value }) => {
    const argument = typeof value === "object" ? ` -x -a '${value.join(" ")}'` : value ? arguments_[value] : "";
    return `complete -c tqdm -l ${flag.slice(2)}${argument} -d '${summary.replace(/['\\]/g, "\\$&")}'\n`;
  });
  return `${NOTICE}\n${lines.join("")}`;
}
