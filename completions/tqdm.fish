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
complete -c tqdm -l bytes -a 'true false' -d 'Count bytes instead of lines, in units of B, kB, MB (powers of 1024)'
complete -c tqdm -l delim -x -d 'What ends a line'
complete -c tqdm -l update -a 'true false' -d 'Read a number from each line, and add it to the count'
complete -c tqdm -l update_to -a 'true false' -d 'Read a number from each line, and make it the count'
complete -c tqdm -l update_left -a 'true false' -d 'Read what is left from each line'
complete -c tqdm -l regex -x -d 'Try a pattern on each line'
complete -c tqdm -l detect -a 'true false' -d 'Follow the progress that the input reports, such as 40%, 4/10, 4 of 10 or 2 MiB / 5 MiB'
complete -c tqdm -l pid -x -d 'Copy nothing, and show how far these processes are through their open files'
complete -c tqdm -l total -x -a '(__tqdm_measured_path)' -d 'The expected count'
complete -c tqdm -l remember -x -d 'Keep the last few runs under this name'
complete -c tqdm -l history -a 'true false' -d 'With false, keep this job out of --jobs, store nothing about it, and use no earlier run'
complete -c tqdm -l initial -x -d 'The count to start from'
complete -c tqdm -l collect -a 'true false' -d 'Turn the progress records in the input into bars, with their sum, and pass the other lines on'
complete -c tqdm -l exec -a 'true false' -d 'Run the command that follows --, and show how far it is'
complete -c tqdm -l shell -x -d 'Run this line in a shell, as --exec runs a command'
complete -c tqdm -l jobs -x -d 'Copy nothing, and list your running jobs and the latest ended ones, or only those with this label'
complete -c tqdm -l expected -x -d 'How long that command usually takes, such as 90s'
complete -c tqdm -l timeout -x -d 'End the job with status 124 after this long, such as 2h'
complete -c tqdm -l stall_timeout -x -d 'End the job as --timeout does once it has neither moved data nor computed for this long, such as 10m'
complete -c tqdm -l null -a 'true false' -d 'Discard the input instead of passing it on'
complete -c tqdm -l tee -a 'true false' -d 'Copy the input to stderr as well'
complete -c tqdm -l output -r -F -d 'Write to this file or device instead of stdout'
complete -c tqdm -l min_size -x -d 'Fail with status 1 if less data than this arrives, such as 10M, or 50% of the file that --output replaces'
complete -c tqdm -l stop_at -x -d 'Pass exactly this many counted units, such as 4G, and end'
complete -c tqdm -l sparse -a 'true false' -d 'Leave holes for runs of zeros, where the output is a regular file'
complete -c tqdm -l rate_limit -x -d 'Pass at most this many counted units a second, such as 1.5M'
complete -c tqdm -l sync -a 'true false' -d 'Count only what has reached the disk'
complete -c tqdm -l zero_copy -a 'true false' -d 'With --bytes, splice into a pipe instead of copying, on Linux'
complete -c tqdm -l buf_size -x -d 'The most to read at once, from 8K to 64M'
complete -c tqdm -l desc -x -d 'A label before the meter'
complete -c tqdm -l postfix -x -d 'Text after the rate'
complete -c tqdm -l unit -x -d 'The name of what is counted'
complete -c tqdm -l unit_scale -a 'true false' -d 'Show counts with k, M and G'
complete -c tqdm -l unit_divisor -x -d 'What k, M and G are powers of'
complete -c tqdm -l byte_units -x -a 'iec si bits' -d 'Show bytes as iec (MiB, MiB/s), si (powers of 1000) or bits (Mb, Mb/s)'
complete -c tqdm -l bar_format -x -d 'The layout, as a Python format string'
complete -c tqdm -l ascii -a 'true false' -d 'Draw the bar in ASCII, or in these characters from empty to full'
complete -c tqdm -l colour -x -a 'black red green yellow blue magenta cyan white gray bright_red bright_green bright_yellow bright_blue bright_magenta bright_cyan bright_white' -d 'The bar\'s colour'
complete -c tqdm -l ncols -x -d 'The width of the line'
complete -c tqdm -l eta -x -a 'auto ema average regression' -d 'How to estimate the time remaining'
complete -c tqdm -l smoothing -x -d 'From 0, the mean rate, to 1, the latest rate'
complete -c tqdm -l display -x -a 'auto bar pinned lines json percent none' -d 'auto, bar, pinned, lines, json, percent or none'
complete -c tqdm -l disable -a 'true false' -d 'Show no meter'
complete -c tqdm -l leave -a 'true false' -d 'Keep the last frame'
complete -c tqdm -l position -x -d 'The row to draw on, from 0'
complete -c tqdm -l nrows -x -d 'The most rows that bars may take'
complete -c tqdm -l delay -x -d 'Show nothing for this long'
complete -c tqdm -l wait -a 'true false' -d 'Draw nothing and start no clock until the first byte'
complete -c tqdm -l mininterval -x -d 'The least time between frames'
complete -c tqdm -l maxinterval -x -d 'The time between log lines, and the most that --miniters holds a frame back'
complete -c tqdm -l miniters -x -d 'The least progress between frames'
complete -c tqdm -l log -x -a 'CRITICAL FATAL ERROR WARN WARNING INFO DEBUG NOTSET' -d 'Which messages to print'
complete -c tqdm -l stats -a 'true false' -d 'End with a summary'
complete -c tqdm -l progress_file -r -F -d 'Keep the meter in a text file, replaced every second'
complete -c tqdm -l report -r -F -d 'Keep a self-contained HTML page with the bar, the rate over time and the waits'
complete -c tqdm -l notify -x -a 'desktop slack discord telegram' -d 'With desktop, give one notice when the job ends'
complete -c tqdm -l taskbar -a 'true false' -d 'Show progress on the terminal\'s tab or taskbar button too'
complete -c tqdm -l dynamic_ncols -a 'true false' -d 'Resizes are always followed, unless --ncols is given'
complete -c tqdm -l write_bytes -a 'true false' -d 'The meter is always UTF-8 or ASCII'
complete -c tqdm -l lock_args -x -d 'There is no lock'
complete -c tqdm -l setup -a 'true false' -d 'Install the man page and the completions for bash, zsh and fish in your XDG folders'
complete -c tqdm -l manpath -x -a '(__fish_complete_directories)' -d 'Write the man page, tqdm.1, into DIR'
complete -c tqdm -l comppath -x -a '(__fish_complete_directories)' -d 'Write the bash completion, tqdm_completion.sh, into DIR'
complete -c tqdm -l help -d 'Print every option'
complete -c tqdm -l version -d 'Print the version'
