import type { Kind } from "../../src/options/kinds.js";
import { flagOf, OPTION_NAMES, OPTIONS } from "../../src/options/table.js";

const NOTICE = "# Generated from the option table by `npm run generate`.";

const SHORT_EXEC_SUMMARY = "Run the command that follows";

interface Completion {
  flag: string;
  summary: string;
  /** Unset for an option that has no value. A "boolean" may be left out, so a file or an option may follow instead. */
  value?: Kind["complete"] | "free" | "boolean";
}

const COMPLETIONS: Completion[] = [
  ...OPTION_NAMES.map((name) => {
    const { kind, help } = OPTIONS[name];
    return {
      flag: flagOf(name),
      summary: help.split(/[.:;](?: |$)/)[0] ?? "",
      value: kind.takes ? "boolean" : (kind.complete ?? "free"),
    };
  }),
  { flag: "--help", summary: "Print every option" },
  { flag: "--version", summary: "Print the version" },
];

const BOOLEAN_FLAGS = COMPLETIONS.filter(({ value }) => value === "boolean").map(({ flag }) => flag);

export function bashCompletion(): string {
  const cases = COMPLETIONS.filter(({ value }) => value && value !== "boolean").map(({ flag, value }) => {
    const generator = Array.isArray(value) ? `-W "${value.join(" ")}"` : value === "file" ? "-f" : "-d";
    return `    ${flag}) ${value === "free" ? "" : `kind=(${generator}) `};;`;
  });
  return `${NOTICE}
_tqdm() {
  local word=\${COMP_WORDS[COMP_CWORD]} before=\${COMP_WORDS[COMP_CWORD - 1]} kind=() match
  local line=\${COMP_LINE:0:COMP_POINT} total='--total[= ]+@(([^ \\\\]|\\\\.)*)$' command=' (--exec( .*)? --|-x) +(.*)$'
  COMPREPLY=()
  if [[ $line =~ $command ]]; then
    # The first word is a program, and the rest are most often files.
    if [[ \${BASH_REMATCH[3]} == *" "* ]]; then kind=(-f); else kind=(-c); fi
    before=
  elif [[ $line =~ $total ]]; then
    local typed=@\${BASH_REMATCH[1]} whole
    [[ $typed == *[\\"\\']* ]] && return 0
    compopt -o nospace 2>/dev/null
    while IFS= read -r match; do
      whole=@$(printf %q "$match")$([[ -d \${match/#\\~/$HOME} ]] && echo /)
      whole=\${whole/#@\\\\~/@\\~}
      # bash replaces only $2, which starts after the last character of COMP_WORDBREAKS.
      COMPREPLY+=("\${whole#"\${typed%"$2"}"}")
    done < <(compgen -f -- "$(sed 's/^@//; s/\\\\//g' <<<"$typed")")
    return 0
  fi
  # bash splits --name=value into three words.
  if [[ $word == = ]]; then word=; elif [[ $before == = ]]; then before=\${COMP_WORDS[COMP_CWORD - 2]}; fi
  case $before in
${cases.join("\n")}
    *) if ((\${#kind[@]})); then :; elif [[ $word == -* && $line != *" -- "* ]]; then kind=(-W "-x ${COMPLETIONS.map(({ flag }) => flag).join(" ")}"); else kind=(-f); fi ;;
  esac
  case $before in
    ${BOOLEAN_FLAGS.join(" | ")}) [[ $word == -* ]] || kind+=(-W "true false") ;;
  esac
  ((\${#kind[@]})) || return 0
  [[ \${kind[0]} == -W ]] || compopt -o filenames 2>/dev/null
  while IFS= read -r match; do COMPREPLY+=("$match"); done < <(compgen "\${kind[@]}" -- "$word")
}
complete -F _tqdm tqdm
`;
}

export function zshCompletion(): string {
  const actions = { free: " ", file: "_files", directory: "_files -/" };
  const specOf = ({ flag, summary, value }: Completion): string => {
    const help = `[${summary.replace(/[[\]:\\]/g, "\\$&")}]`;
    if (flag === "--total") return `*${flag}=${help}:value:{compset -P @ && _files}`;
    if (value === "boolean") return `${flag}${help}::value:(true false)`;
    if (!value) return `${flag}${help}`;
    return `${flag}=${help}:value:${typeof value === "object" ? `(${value.join(" ")})` : actions[value]}`;
  };
  const specs = COMPLETIONS.map((completion) => {
    const spec = specOf(completion);
    return `  '${spec.replaceAll("'", "'\\''")}' \\\n`;
  });
  const command = `local dashes=\${words[(i)--]}
local start=\${words[(i)-x]}
if (( dashes < start )); then
  (( start = \${words[(i)--exec]} < dashes ? dashes : CURRENT ))
fi
if (( start < CURRENT )); then
  shift $start words
  (( CURRENT -= start ))
  _normal
  return
fi`;
  return `#compdef tqdm\n${NOTICE}\n${command}\n_arguments -S \\\n${specs.join("")}  '-x[${SHORT_EXEC_SUMMARY}]' \\\n  '*:file:_files'\n`;
}

export function fishCompletion(): string {
  const arguments_ = {
    boolean: " -a 'true false'",
    free: " -x",
    file: " -r -F",
    directory: " -x -a '(__fish_complete_directories)'",
  };
  const lines = COMPLETIONS.map(({ flag, summary, value }) => {
    const usual = typeof value === "object" ? ` -x -a '${value.join(" ")}'` : value ? arguments_[value] : "";
    const argument = flag === "--total" ? " -x -a '(__tqdm_measured_path)'" : usual;
    return `complete -c tqdm -l ${flag.slice(2)}${argument} -d '${summary.replace(/['\\]/g, "\\$&")}'\n`;
  });
  return `${NOTICE}
function __tqdm_measured_path
    set -l path (string replace -rf -- '^(--total=)?@' '' (commandline -ct))
    and __fish_complete_path "$path" | string replace -r '^' @
end

function __tqdm_runs_command
    contains -- -x (commandline -opc); and return
    contains -- --exec (commandline -opc); and contains -- -- (commandline -opc)
end

function __tqdm_command
    set -l words (commandline -opc)
    set -e words[1..(contains -i -- -- (string replace -r -- '^-x$' -- $words))]
    complete -C (string join -- ' ' (string escape -- $words) (commandline -ct))
end

complete -c tqdm -n __tqdm_runs_command -x -a '(__tqdm_command)'
complete -c tqdm -n 'not __tqdm_runs_command' -s x -d '${SHORT_EXEC_SUMMARY}'
complete -c tqdm -n 'not __tqdm_runs_command; and __fish_prev_arg_in ${BOOLEAN_FLAGS.join(" ")}' -a 'true false'
${lines.join("")}`;
}
