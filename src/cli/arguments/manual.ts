// What --help and the man page say besides the options.

export const USAGE = ["[options] [FILE...]", "[options] --exec -- COMMAND...", "[options] --pid PID,..."];

export const SUMMARY = "Pass stdin, or the files, to stdout untouched, and draw a progress meter on stderr.";

export const EXAMPLES = [
  ["Count lines", "seq 9999999 | tqdm | wc -l"],
  ["Follow a backup", "tar -cf - dir | tqdm --bytes --total @dir > dir.tar"],
  ["Write an image, counting what has reached the disk", "sudo tqdm --bytes --sync disk.img --output /dev/sdX"],
  ["Take a part of an endless input", "tqdm --bytes --stop_at 4G < /dev/urandom > file"],
  ["Find the slow side", "tqdm --bytes --stats dump.sql | gzip > dump.sql.gz"],
  ["Follow another tool's output", String.raw`./job | tqdm --regex 'step (?<n>\d+) of (?<total>\d+)'`],
  ["Show the bars of another host", "ssh host './job | tqdm --display json --null' 2>&1 | tqdm --collect"],
  ["Time a silent command", "tqdm --expected 90s --exec -- make"],
  ["Add up numbers", "seq 9999 | tqdm --update --null"],
  ["Count NUL-separated names", String.raw`find . -print0 | tqdm --delim '\0' --unit files | xargs -0 wc -c`],
] as const;

export const SIGNALS = [
  ["SIGUSR1, SIGINFO", "Print the current meter as one line, and go on."],
  ["SIGTSTP", "Take the bar off the screen, and stop its clock until the job is continued."],
] as const;

export const EXIT_STATUSES = [
  ["0", "All the data was copied. Lines that could not be counted give a warning, not a failure."],
  ["1", "A read or a write failed. After a file that can't be read, the rest are still copied."],
  ["2", "An option or variable was wrong. Piped data still went where it was meant to go, unless --stop_at was given."],
  ["126, 127", "The command of --exec could not be run, or found. Otherwise its status is ours."],
  ["141", "The reader of stdout left. tqdm dies quietly by SIGPIPE, as cat does."],
  ["128+N", "SIGHUP, SIGINT, SIGQUIT or SIGTERM arrived. tqdm draws its last frame, then dies by that signal."],
] as const;
