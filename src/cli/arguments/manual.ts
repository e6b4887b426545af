// What --help and the man page say besides the options.

export const USAGE = [
  "[options] [FILE...]",
  "[options] -x COMMAND...",
  "[options] --shell LINE",
  "[options] --pid PID,...",
];

export const SUMMARY = "Pass stdin, or the files, to stdout untouched, and draw a progress meter on stderr.";

export const SHORT_EXEC = "Short for --exec -- COMMAND. Every word after -x belongs to the command.";

export const COMMON_OPTIONS = [
  ["--bytes", "Count bytes instead of lines"],
  ["--total N|@PATH", "The expected count, or a file or folder to measure"],
  ["--remember NAME", "Learn the total and the pace from earlier runs"],
  ["--update", "Add up the number on each line"],
  ["--detect", "Follow the progress that another program prints"],
  ["--regex PATTERN", "Read the progress from each line with a pattern"],
  ["-x COMMAND...", "Run a command, and show how far it is"],
  ["--shell LINE", "Run a pipeline, and fail if any command in it fails"],
  ["--pid PID", "Show how far a running process is"],
  ["--output PATH", "Write to a file or a device instead of stdout"],
  ["--null", "Discard the input"],
  ["--stop_at N", "Pass exactly N lines or bytes, and end"],
  ["--rate_limit RATE", "Pass at most RATE lines or bytes a second"],
  ["--sync", "Count only what has reached the disk"],
  ["--desc TEXT", "A label before the meter"],
  ["--display NAME", "auto, bar, pinned, lines, json, percent or none"],
  ["--stats", "End with a summary, and say which side was slow"],
  ["--setup", "Install the man page and the completions"],
] as const;

export const EXAMPLES = [
  ["Count lines", "seq 9999999 | tqdm | wc -l"],
  ["Follow a backup", "tar -cf - dir | tqdm --bytes --total @dir > dir.tar"],
  ["See how far a command is", "tqdm -x tar -czf backup.tgz photos"],
  ["Replace a dump only if the new one is whole", "tqdm --bytes --output db.sql -x pg_dump db"],
  ["Write an image, counting what has reached the disk", "sudo tqdm --bytes --sync disk.img --output /dev/sdX"],
  ["Find out whether the input or the output is slow", "tqdm --bytes --stats dump.sql | gzip > dump.sql.gz"],
  [
    "Keep the old dump if a command fails, or the new dump is too small",
    "tqdm --bytes --output db.gz --min_size 50% --shell 'pg_dump db | gzip'",
  ],
  ["Follow the progress that another tool prints", "ninja | tqdm --detect"],
  [
    "Follow progress messages with a pattern of your own",
    String.raw`./job | tqdm --regex 'step (?<n>\d+) of (?<total>\d+)'`,
  ],
  ["Take a part of an endless input", "tqdm --bytes --stop_at 4G < /dev/urandom > file"],
  ["Show the bars of another host", "ssh host './job | tqdm --display json --null' 2>&1 | tqdm --collect"],
  ["Show a percentage for a command that usually takes 90 s", "tqdm --expected 90s -x make"],
  ["Add up numbers", "seq 9999 | tqdm --update --null"],
  ["Count NUL-separated names", String.raw`find . -print0 | tqdm --delim '\0' --unit files | xargs -0 wc -c`],
] as const;

export const SIGNALS = [
  ["SIGUSR1, SIGINFO", "Print the current meter as one line, and go on."],
  ["SIGTSTP", "Take the bar off the screen, and stop its clock until the job is continued."],
] as const;

export const EXIT_STATUSES = [
  ["0", "All the data was copied. Lines that could not be counted give a warning, not a failure."],
  [
    "1",
    "A read or a write failed, or the result was smaller than --min_size. If one of several files can't be read, the others are still copied.",
  ],
  [
    "2",
    "An option or a variable was wrong. Piped data is still passed on, unless --stop_at was given or the destination is unclear.",
  ],
  ["124", "--timeout or --stall_timeout ended the job."],
  ["126", "The command of -x could not be run."],
  ["127", "The command of -x was not found."],
  ["141", "The program that read stdout exited early. tqdm dies quietly by SIGPIPE, as cat does."],
  [
    "128+N",
    "tqdm got signal N: SIGHUP, SIGINT, SIGQUIT or SIGTERM. tqdm draws its last frame, then dies by that signal.",
  ],
] as const;
