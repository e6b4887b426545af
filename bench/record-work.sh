#!/usr/bin/env bash
# Records builds, compression, database loads and test runs, three times each, for eta.mjs. It takes about 35 minutes.
# The first twenty jobs go in turn to test/data/tuning-work.jsonl and test/data/held-out-work.jsonl, and the rest to the
# second file. Nothing may be tuned on that one. A job that is already in a file is skipped.
# Each run leaves out a different 5% of its input. The first has two other programs competing for the processors.
# Run it from the built project, with PGHOST and PGUSER naming a PostgreSQL server whose database `work` may be lost.
set -u
export ROOT=$PWD PGDATABASE=work
out=${1:-test/data}
export TMP=$(mktemp -d)
trap 'rm -rf "$TMP"' EXIT

meter() { node "$ROOT/bin/tqdm.js" --display json "$@" 2>"$TMP/records"; }
most() { awk -v seed="$SEED" 'BEGIN { srand(seed) } rand() >= 0.05'; }
files() { find "$@" -type f | sort | most; }
archive() { files "$@" | tar -cf - -T -; }
words() { cat $(files /usr/include -name '*.h') | tr -cs A-Za-z_ '\n' | head -"$1" | most | cat -n; }
tests() { node --require tsx/cjs --test --test-concurrency=1 --test-reporter=tap $(ls "$@" | most) | grep --line-buffered '^ *ok'; }
export -f meter most files archive words tests

trace() {
  rm -rf "$TMP/run" && mkdir "$TMP/run"
  SEED=$1 RUN=$TMP/run bash -c "$2" >/dev/null 2>&1
  node -e '
    const records = require("fs").readFileSync(0, "utf8").trim().split("\n").map((line) => JSON.parse(line));
    const points = records.filter(({ n }, at) => n > (records[at - 1]?.n ?? 0)).map(({ elapsed, n }) => [+elapsed.toFixed(3), n]);
    console.log(JSON.stringify({ total: points.at(-1)[1], points: [[0, 0], ...points] }));' <"$TMP/records"
}

halves=(tuning held-out)
turn=0
record() {
  local file=$out/${halves[turn]}-work.jsonl
  turn=$((1 - turn))
  grep -qsF "{\"name\":\"$1\"," "$file" && return
  yes >/dev/null &
  yes >/dev/null &
  busy=$(trace 1 "$2")
  kill $(jobs -p)
  echo "{\"name\":\"$1\",\"busy\":$busy,\"earlier\":$(trace 2 "$2"),\"today\":$(trace 3 "$2")}" >>"$file"
}

record "C headers compiled" 'files /usr/include/linux -maxdepth 1 | while read -r name; do gcc -fsyntax-only -xc "$name"; echo; done | meter'
record "Python modules compiled" 'files /usr/lib/python3* -name "*.py" | head -1200 | PYTHONPYCACHEPREFIX=$RUN python3 -um compileall -f -i - | meter'
record "zstd -19 of a library" 'archive /usr/lib/python3.* -name "*.py" | meter --bytes | zstd -19 --single-thread'
record "zip of packages" 'files node_modules -size -3M | zip -9 "$RUN/a.zip" -@ | meter'
record "rows into SQLite" 'words 1500000 >"$RUN/rows"; meter --bytes "$RUN/rows" | sqlite3 "$RUN/db" "create table t(n, word); create index i on t(word, n)" ".mode tabs" ".import /dev/stdin t"'
record "INSERTs into PostgreSQL" 'psql -c "drop table if exists small; create table small(n int primary key, word text)"; words 20000 | awk "{ print \"insert into small values (\" \$1 \", \$\$\" \$2 \"\$\$);\" }" | psql | meter'
record "unit tests" 'tests $(find test -name "*.unit.test.ts" | sort) | meter'
record "Java classes disassembled" 'jimage list "$(dirname "$(readlink -f "$(which java)")")/../lib/modules" | sed -n "s/^ *\(java\/.*\)\.class$/\1/p" | head -3000 | most | xargs -n 500 javap -c -p | meter --bytes'
record "scripts parsed" 'files node_modules -name "*.js" -size +40k | head -120 | while read -r name; do node --check "$name"; echo; done | meter'
record "files added to git" 'git init -q "$RUN"; files node_modules -size -8M | git --git-dir "$RUN/.git" --work-tree . add -vf --pathspec-from-file - | meter'
record "gzip -9 of libraries" 'archive /usr/lib -maxdepth 2 -name "lib[a-d]*.so*" -size -2M | meter --bytes | gzip -9'
record "Perl manuals formatted" 'files /usr/share/perl -name "*.pm" | head -130 | while read -r name; do pod2man "$name"; done | meter --bytes'
record "commands into Redis" 'redis-server --port 0 --unixsocket "$RUN/s" --save "" & words 1500000 | awk "{ print \"zadd\", \$2 \"_\", \$1, \$1 }" >"$RUN/commands"; meter --bytes "$RUN/commands" | redis-cli -s "$RUN/s" --pipe; kill $!'
record "queries of SQLite" 'words 150000 >"$RUN/rows"; sqlite3 "$RUN/db" "create table t(n, word)" ".mode tabs" ".import $RUN/rows t"; cut -f2 "$RUN/rows" | sort -u | head -500 | while read -r word; do sqlite3 "$RUN/db" "select count(*) from t where word like '\''%$word%'\''"; done | meter'
record "C++ headers compiled" 'files /usr/include/c++/*/ -maxdepth 1 | while read -r name; do g++ -std=c++20 -O2 -c -o /dev/null -xc++ "$name"; echo; done | meter'
record "COPY into PostgreSQL" 'psql -c "drop table if exists large; create table large(n int, word text); create index on large(word, n); create index on large(md5(n || word))"; words 5000000 >"$RUN/rows"; meter --bytes "$RUN/rows" | psql -c "copy large from stdin"'
record "pg_dump, compressed" 'pg_dump | most | meter --bytes | gzip -9'
record "xz of programs" 'archive /usr/bin -size -1500k | meter --bytes | xz -6 -T1'
record "tests of the library" 'tests test/api/*/*.test.ts test/remote/*.test.ts | meter'
record "tests of the formats and jobs" 'tests test/format/*.test.ts test/options.test.ts test/cli/arguments/mistakes.test.ts test/cli/jobs/copy/files.test.ts | meter'

halves=(held-out held-out)
record "brotli of packages" 'archive node_modules -name "*.d.ts" | head -c 6M | meter --bytes | node -e "process.stdin.pipe(zlib.createBrotliCompress({ params: { 1: 10 } })).pipe(process.stdout)"'
record "bzip2 of documents" 'archive /usr/share/doc /usr/share/fonts -size -2M | head -c 70M | meter --bytes | bzip2 -9'
record "headers preprocessed" 'files /usr/include -maxdepth 2 -name "*.h" | head -600 | while read -r name; do gcc -E "$name"; done | meter --bytes'
record "Python modules parsed" 'files /usr/lib/python3* -name "*.py" | python3 -uc "import ast, sys
for name in sys.stdin: print(len(ast.dump(ast.parse(open(name[:-1], \"rb\").read()))))" | meter'
record "packages verified" 'dpkg-query -Wf "\${binary:Package}\n" | head -350 | most | while read -r name; do dpkg --verify "$name" >/dev/null; echo; done | meter'
record "programs disassembled" 'files /usr/bin -size +30k -size -400k | head -120 | xargs objdump -d | meter --bytes'
record "words sorted and compressed" 'words 2500000 | sort -k2 | meter --bytes | gzip -9'
record "files copied by rsync" 'files /usr/include /usr/share/doc | rsync -azv --outbuf=L --files-from - / "$RUN" | meter'
record "numbers factored" 'seq 1 37 9000 | most | while read -r n; do factor "$((n * n * n))00000000000000000007"; done | meter'
record "commits to git" 'git init -q "$RUN"; files /usr/include/linux | head -400 | while read -r name; do cp "$name" "$RUN"; git -C "$RUN" add .; git -C "$RUN" -c user.name=test -c user.email=test@example.com commit -qm add; echo; done | meter'
