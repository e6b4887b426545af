# Generated from the option table by `npm run generate`.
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
complete -c tqdm -n 'not __tqdm_runs_command' -s x -d 'Run the command that follows'
complete -c tqdm -n 'not __tqdm_runs_command; and __fish_prev_arg_in --bytes --update --update_to --update_left --detect --history --collect --exec --null --tee --sparse --sync --zero_copy --unit_scale --ascii --disable --leave --wait --stats --taskbar --dynamic_ncols --write_bytes --setup' -a 'true false'
complete -c tqdm -l bytes -a 'true false' -d 'Count bytes instead of lines'
complete -c tqdm -l delim -x -d 'The text that ends a line'
complete -c tqdm -l update -a 'true false' -d 'Read a number from each line, and add it to the count'
complete -c tqdm -l update_to -a 'true false' -d 'Read a number from each line, and make it the count'
complete -c tqdm -l update_left -a 'true false' -d 'Read a number from each line, and take it as the amount that is left'
complete -c tqdm -l regex -x -d 'Read the progress from each line with a regular expression'
complete -c tqdm -l detect -a 'true false' -d 'Follow the progress that the input reports, such as 40%, 4/10, 4 of 10 or 2 MiB / 5 MiB'
complete -c tqdm -l pid -x -d 'Show how far running processes are through their open files, and copy nothing'
complete -c tqdm -l total -x -a '(__tqdm_measured_path)' -d 'The expected count, such as 1200, 1e6 or 1.5G'
complete -c tqdm -l remember -x -d 'Remember the last few runs of this job under NAME'
complete -c tqdm -l history -a 'true false' -d 'Store figures about this job, and use those of its earlier runs'
complete -c tqdm -l initial -x -d 'The count to start from'
complete -c tqdm -l collect -a 'true false' -d 'Show the bars of other programs, with their sum'
complete -c tqdm -l exec -a 'true false' -d 'Run the command that follows --, and show how far it is'
complete -c tqdm -l shell -x -d 'Run this line in a shell, as --exec runs a command'
complete -c tqdm -l jobs -x -d 'List your running jobs and those that ended recently, and copy nothing'
complete -c tqdm -l expected -x -d 'How long the command of -x or --shell usually takes, such as 90s'
complete -c tqdm -l timeout -x -d 'End the job with status 124 after this long, such as 2h'
complete -c tqdm -l stall_timeout -x -d 'End the job with status 124 once it has done nothing for this long, such as 10m'
complete -c tqdm -l null -a 'true false' -d 'Discard the input instead of passing it on'
complete -c tqdm -l tee -a 'true false' -d 'Copy the input to stderr as well'
complete -c tqdm -l output -r -F -d 'Write to this file or device instead of stdout'
complete -c tqdm -l min_size -x -d 'Fail with status 1 if less data than this arrives'
complete -c tqdm -l stop_at -x -d 'Pass exactly this many lines, or bytes with --bytes, and then end'
complete -c tqdm -l sparse -a 'true false' -d 'Leave holes instead of writing runs of zeros, if the output is a regular file'
complete -c tqdm -l rate_limit -x -d 'Pass at most this many lines a second, or bytes with --bytes, such as 1.5M'
complete -c tqdm -l sync -a 'true false' -d 'Count only what has reached the disk'
complete -c tqdm -l zero_copy -a 'true false' -d 'Move bytes into the output pipe without copying them, which is faster'
complete -c tqdm -l buf_size -x -d 'The most bytes to read at once, from 8K to 64M'
complete -c tqdm -l desc -x -d 'A label before the meter'
complete -c tqdm -l postfix -x -d 'Text to show after the rate'
complete -c tqdm -l unit -x -d 'The name of what is counted, such as files'
complete -c tqdm -l unit_scale -a 'true false' -d 'Show counts with k, M and G'
complete -c tqdm -l unit_divisor -x -d 'The number that k, M and G are powers of'
complete -c tqdm -l byte_units -x -a 'iec si bits' -d 'Show bytes as iec (MiB, MiB/s), si (powers of 1000) or bits (Mb, Mb/s)'
complete -c tqdm -l bar_format -x -d 'The layout, as a Python format string'
complete -c tqdm -l ascii -a 'true false' -d 'Draw the bar in ASCII'
complete -c tqdm -l colour -x -a 'black red green yellow blue magenta cyan white gray bright_red bright_green bright_yellow bright_blue bright_magenta bright_cyan bright_white' -d 'The bar\'s colour'
complete -c tqdm -l ncols -x -d 'The width of the meter in columns'
complete -c tqdm -l eta -x -a 'auto ema average regression' -d 'How to estimate the time remaining'
complete -c tqdm -l smoothing -x -d 'How fast the shown rate follows changes'
complete -c tqdm -l display -x -a 'auto bar pinned lines json percent none' -d 'How to show the progress'
complete -c tqdm -l disable -a 'true false' -d 'Show no meter'
complete -c tqdm -l leave -a 'true false' -d 'Leave the finished meter on the screen'
complete -c tqdm -l position -x -d 'The row to draw on when there are several bars, counted from 0'
complete -c tqdm -l nrows -x -d 'The most rows that bars may take'
complete -c tqdm -l delay -x -d 'Show no meter until the job has run for this long, such as 5s'
complete -c tqdm -l wait -a 'true false' -d 'Draw nothing and start no clock until the first byte arrives'
complete -c tqdm -l mininterval -x -d 'The shortest time between two updates of the meter'
complete -c tqdm -l maxinterval -x -d 'The time between log lines'
complete -c tqdm -l miniters -x -d 'How much the count must grow between two updates of the meter'
complete -c tqdm -l log -x -a 'CRITICAL FATAL ERROR WARN WARNING INFO DEBUG NOTSET' -d 'Which of its own messages tqdm prints'
complete -c tqdm -l stats -a 'true false' -d 'Print a summary at the end'
complete -c tqdm -l progress_file -r -F -d 'Keep the meter in this text file, which is replaced every second'
complete -c tqdm -l report -r -F -d 'Keep the progress in this HTML page'
complete -c tqdm -l notify -x -a 'desktop slack discord telegram' -d 'Send the progress to the desktop or a chat'
complete -c tqdm -l taskbar -a 'true false' -d 'Show progress on the terminal\'s tab or taskbar button too'
complete -c tqdm -l dynamic_ncols -a 'true false' -d 'tqdm always follows the window\'s size, unless --ncols is given'
complete -c tqdm -l write_bytes -a 'true false' -d 'The meter is always UTF-8 or ASCII'
complete -c tqdm -l lock_args -x -d 'tqdm needs no lock'
complete -c tqdm -l setup -a 'true false' -d 'Install the man page and the completions for bash, zsh and fish in your home folder'
complete -c tqdm -l manpath -x -a '(__fish_complete_directories)' -d 'Write the man page, tqdm.1, into DIR'
complete -c tqdm -l comppath -x -a '(__fish_complete_directories)' -d 'Write the bash completion, tqdm_completion.sh, into DIR'
complete -c tqdm -l help -d 'Print every option'
complete -c tqdm -l version -d 'Print the version'
