#!/usr/bin/env bash
# Records real jobs as traces for eta.mjs: bench/record-jobs.sh > test/data/recorded-jobs.jsonl
set -u
tqdm() { node "$(dirname "$0")/../bin/tqdm.js" "$@"; }

# The job's output is counted; its progress records become one line of [seconds, count] points.
record() {
  bash -c "$3" 2>/dev/null | tqdm $2 --null --display json 2>&1 | node -e '
    const records = require("fs").readFileSync(0, "utf8").trim().split("\n").map((line) => JSON.parse(line));
    const points = records.filter(({ n }, at) => n > (records[at - 1]?.n ?? 0)).map(({ elapsed, n }) => [+elapsed.toFixed(3), n]);
    console.log(JSON.stringify({ family: "recorded", name: process.argv[1], total: points.at(-1)[1], points: [[0, 0], ...points] }));' "$1"
}

record "tar and gzip of /usr/share" --bytes 'tar -cf - /usr/share | gzip -1'
record "files listed by tar -v" "" '{ tar -cvf - /usr/include /usr/share/doc /usr/bin 2>&3 | gzip >/dev/null; } 3>&1'
record "sha256sum of libraries" "" 'find /usr/lib -type f | head -40000 | xargs -d "\n" -n 50 sha256sum'
record "xz of headers" --bytes 'tar -cf - /usr/include | xz -3'
record "one gzip for each man page" "" 'for page in $(find /usr/share/man -name "*.gz" | head -5000); do gzip -t $page; echo; done'
record "factoring ever larger numbers" "" 'python3 -uc "
for n in range(2, 60000): print(all(n % d for d in range(2, n)))"'
record "a shrinking all-pairs loop" "" 'python3 -uc "
for i in range(20000): print(sum(i ^ j for j in range(i, 20000)))"'
record "video frames encoded" --update_to 'ffmpeg -nostdin -v error -f lavfi -i mandelbrot=s=480x360 -frames:v 900 -stats_period 0.1 -progress - -f null - | sed -un "s/^frame=//p"'
