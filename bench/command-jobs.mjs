// Real jobs for scoring a command's percentage: what is made once, what precedes each run, and the command.

export const PRELUDE = String.raw`rows() { awk -v n=$1 'BEGIN { srand(n); for (i = 0; i < n; i++) printf "%d,%x%x,%f\n", rand()*1e9, rand()*2e9, rand()*2e9, rand() }'; }
parts() { mkdir -p d; rows $1 | split -n r/$2 - d/p; }
`;
const SOURCES = String.raw`for i in $(seq 24); do for j in $(seq $((20 + i % 5 * 30))); do
  echo "int f$j(int *a, int n) { int s = $j; for (int i = 0; i < n; i++) s += a[i] * i % (s | 1); return s; }"; done >s$i.c; done
printf 'CFLAGS=-O2\nall: $(patsubst %%.c,%%.o,$(wildcard *.c))\n' >Makefile`;
const TESTS = `cat >t.py <<'END'
import time
for i in range(40):
    time.sleep(0.15) if i % 3 == 0 else sum(x * x for x in range(400000 * (i % 7 + 1)))
    print("test", i, "ok", flush=True)
END`;

/** The constants in src/evidence were tuned on these, so their scores are not published. */
export const TUNING = {
  gzip: ["rows 2000000 >f", "", "gzip -kf f"],
  tar: ["parts 1500000 60", "", "tar -czf d.tgz d"],
  xz: ["rows 300000 >f", "", "xz -kf -T2 -1 f"],
  import: [
    "rows 500000 >f",
    "rm -f db; sqlite3 db 'create table t(a,b,c); create index i on t(b)'",
    "sqlite3 db '.import --csv f t'",
  ],
  sort: ["rows 3000000 >f", "", "sort --parallel=1 f -o sorted"],
  mmap: ["rows 3500000 >f; git init -q", "rm -rf .git/objects/??", "git hash-object -w f"],
  splice: ["rows 1000000 >f", "", "sh -c 'pv -qL 8M f | cat >/dev/null'"],
  writer: ["", "", "dd if=/dev/urandom of=noise bs=1M count=900 status=none"],
  make: [SOURCES, "rm -f *.o", "make -j2"],
  script: [
    "parts 1500000 60; echo 'tar -cf d.tar d; sleep 1.5; gzip -f d.tar; sha512sum d/* d.tar.gz' >job",
    "",
    "sh job",
  ],
  xargs: ["parts 1500000 60; ls d/* >list", "", "xargs -a list -n1 gzip -kf"],
  tests: [TESTS, "", "python3 t.py"],
};

/** Nothing was tuned on these. */
export const HELD_OUT = {
  "bzip2 of a file": ["rows 1200000 >f", "", "bzip2 -kf f"],
  "zip of a folder": ["parts 2000000 300", "rm -f d.zip", "zip -qr d.zip d"],
  "xz -d from stdin": ["rows 3000000 | xz -0 -T2 >f.xz", "", "sh -c 'xz -d <f.xz >f'"],
  "awk over two files": [
    "rows 2500000 >a; rows 1500000 >b",
    "",
    "awk -F, '{ n[$1 % 99991] += $3 } END { print length(n) }' a b",
  ],
  "rsync with a rate limit": ["parts 1000000 40", "rm -rf to", "rsync -a --bwlimit 8M d to"],
  "git add, commit and gc": [
    "parts 700000 200",
    "rm -rf .git; git init -q",
    "sh -c 'git add d && git -c user.name=a -c user.email=a@example.com commit -qm all && git gc -q'",
  ],
  "an SQLite index and vacuum": [
    "rows 1200000 >f; sqlite3 base 'create table t(a,b,c)' '.import --csv f t'",
    "cp base db",
    "sqlite3 db 'create index i on t(b); create index j on t(c); vacuum'",
  ],
  "a type check": ["", "", "$ROOT/node_modules/.bin/tsc --noEmit -p $ROOT"],
  "a loop of gzips": ["parts 2000000 8", "", "sh -c 'for f in d/p??; do gzip -c $f >out; done'"],
  "Python that loads and sorts": [
    "rows 1500000 >f",
    "",
    `python3 -c 'import csv, json, sys; r = sorted(csv.reader(open(sys.argv[1]))); json.dump(r, open("out", "w"))' f`,
  ],
};
