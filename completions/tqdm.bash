# Generated from the option table by `npm run generate`.
_tqdm() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} kind=() match
  local line=${COMP_LINE:0:COMP_POINT} total='--total[= ]+@(([^ \\]|\\.)*)$' command=' (--exec( .*)? --|-x) +(.*)$'
  COMPREPLY=()
  if [[ $line =~ $command ]]; then
    # The first word is a program, and the rest are most often files.
    if [[ ${BASH_REMATCH[3]} == *" "* ]]; then kind=(-f); else kind=(-c); fi
    before=
  elif [[ $line =~ $total ]]; then
    local typed=@${BASH_REMATCH[1]} whole
    [[ $typed == *[\"\']* ]] && return 0
    compopt -o nospace 2>/dev/null
    while IFS= read -r match; do
      whole=@$(printf %q "$match")$([[ -d ${match/#\~/$HOME} ]] && echo /)
      whole=${whole/#@\\~/@\~}
      # bash replaces only $2, which starts after the last character of COMP_WORDBREAKS.
      COMPREPLY+=("${whole#"${typed%"$2"}"}")
    done < <(compgen -f -- "$(sed 's/^@//; s/\\//g' <<<"$typed")")
    return 0
  fi
  # bash splits --name=value into three words.
  if [[ $word == = ]]; then word=; elif [[ $before == = ]]; then before=${COMP_WORDS[COMP_CWORD - 2]}; fi
  case $before in
    --delim) ;;
    --regex) ;;
    --pid) ;;
    --total) ;;
    --remember) ;;
    --initial) ;;
    --shell) ;;
    --jobs) ;;
    --expected) ;;
    --timeout) ;;
    --stall_timeout) ;;
    --output) kind=(-f) ;;
    --min_size) ;;
    --stop_at) ;;
    --rate_limit) ;;
    --buf_size) ;;
    --desc) ;;
    --postfix) ;;
    --unit) ;;
    --unit_divisor) ;;
    --byte_units) kind=(-W "iec si bits") ;;
    --bar_format) ;;
    --colour) kind=(-W "black red green yellow blue magenta cyan white gray bright_red bright_green bright_yellow bright_blue bright_magenta bright_cyan bright_white") ;;
    --ncols) ;;
    --eta) kind=(-W "auto ema average regression") ;;
    --smoothing) ;;
    --display) kind=(-W "auto bar pinned lines json percent none") ;;
    --position) ;;
    --nrows) ;;
    --delay) ;;
    --mininterval) ;;
    --maxinterval) ;;
    --miniters) ;;
    --log) kind=(-W "CRITICAL FATAL ERROR WARN WARNING INFO DEBUG NOTSET") ;;
    --progress_file) kind=(-f) ;;
    --report) kind=(-f) ;;
    --notify) kind=(-W "desktop slack discord telegram") ;;
    --lock_args) ;;
    --manpath) kind=(-d) ;;
    --comppath) kind=(-d) ;;
    *) if ((${#kind[@]})); then :; elif [[ $word == -* && $line != *" -- "* ]]; then kind=(-W "-x --bytes --delim --update --update_to --update_left --regex --detect --pid --total --remember --history --initial --collect --exec --shell --jobs --expected --timeout --stall_timeout --null --tee --output --min_size --stop_at --sparse --rate_limit --sync --zero_copy --buf_size --desc --postfix --unit --unit_scale --unit_divisor --byte_units --bar_format --ascii --colour --ncols --eta --smoothing --display --disable --leave --position --nrows --delay --wait --mininterval --maxinterval --miniters --log --stats --progress_file --report --notify --taskbar --dynamic_ncols --write_bytes --lock_args --setup --manpath --comppath --help --version"); else kind=(-f); fi ;;
  esac
  case $before in
    --bytes | --update | --update_to | --update_left | --detect | --history | --collect | --exec | --null | --tee | --sparse | --sync | --zero_copy | --unit_scale | --ascii | --disable | --leave | --wait | --stats | --taskbar | --dynamic_ncols | --write_bytes | --setup) [[ $word == -* ]] || kind+=(-W "true false") ;;
  esac
  ((${#kind[@]})) || return 0
  [[ ${kind[0]} == -W ]] || compopt -o filenames 2>/dev/null
  while IFS= read -r match; do COMPREPLY+=("$match"); done < <(compgen "${kind[@]}" -- "$word")
}
complete -F _tqdm tqdm
