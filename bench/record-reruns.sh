#!/usr/bin/env bash
# Records real jobs three times each, for eta.mjs: bench/record-reruns.sh > test/data/rerun-jobs.jsonl
# Each run leaves out a different 5% of its input. The first has two other programs competing for the processors.
set -u
tqdm() { node "$(dirname "$0")/../bin/tqdm.js" "$@"; }
most() { awk -v seed="$SEED" 'BEGIN { srand(seed) } rand() >= 0.05'; }
files() { find "$@" -type f | sort | most; }
export -f most files

# The job's output is counted; its progress records become [seconds, count] points.
trace() {
  SEED=$1 bash -c "$3" 2>/dev/null | tqdm $2 --null --display json 2>&1 | node -e '
    const records = require("fs").readFileSync(0, "utf8").trim().split("\n").map((line) => JSON.parse(line));
    const points = records.filter(({ n }, at) => n > (records[at - 1]?.n ?? 0)).map(({ elapsed, n }) => [+elapsed.toFixed(3), n]);
    console.log(JSON.stringify({ total: points.at(-1)[1], points: [[0, 0], ...points] }));'
}

record() {
  yes >/dev/null &
  yes >/dev/null &
  busy=$(trace 1 "$2" "$3")
  kill $(jobs -p)
  echo "{\"name\":\"$1\",\"busy\":$busy,\"earlier\":$(trace 2 "$2" "$3"),\"today\":$(trace 3 "$2" "$3")}"
}

record "names from tar and gzip" "" '{ files /usr/share/doc /usr/share/fonts /usr/share/perl | tar -cvf - -T - 2>&3 | gzip >/dev/null; } 3>&1'
record "bzip2 of programs" --bytes 'files /usr/bin -size -600k | tar -cf - -T - | bzip2'
record "one xz for each header" "" 'files /usr/include/linux /usr/include/c++ | while read -r name; do xz -1 <"$name" >/dev/null; echo; done'
record "matches of a slow grep" "" 'files /usr/include | xargs -d "\n" -n 100 grep -E "([a-z]+_){2,}[a-z]+ *\(" '
record "words counted, then sorted" --bytes 'files /usr/include/c++ /usr/include/linux | xargs cat | tr -cs A-Za-z_ "\n" | sort | uniq -c | xz -9'
record "syntax checks of scripts" "" 'files /usr/share/perl -name "*.pm" | head -350 | while read -r name; do perl -c "$name"; echo; done'
record "trial division" "" 'seq 2 45000 | most | python3 -uc "
import sys
for n in map(int, sys.stdin): print(all(n % d for d in range(2, n)))"'
record "manual pages rendered" --bytes 'files /usr/share/man/man1 | head -1500 | xargs -n 2 mandoc'
