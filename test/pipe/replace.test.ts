// --output in front of a command: on success the file is as `command > FILE` leaves it, and on failure it is untouched.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { describe, test } from "node:test";
import { COMMAND, LINUX, needs, portableCommand, shell } from "../helpers/shell.js";

const OLD = "echo old >f; chmod 640 f";
const ROOT_USER = { skip: process.getuid?.() !== 0 && "needs root" };
const MOUNTS = { skip: spawnSync("unshare", ["-m", "true"]).status !== 0 && "needs a mount namespace" };
const WITHOUT_KOFFI = LINUX.skip ? "" : portableCommand({ koffi: false });
/** Waits until tqdm, the shell's parent, has written something to its unfinished file. */
const ARRIVED = "until grep -qs ^pos:.5 /proc/$PPID/fdinfo/*; do sleep .02; done";

describe("the file ends as under >", { concurrency: 3, skip: LINUX.skip || needs("setfacl", "setfattr").skip }, () => {
  const STATE = "stat -c '%n %U %G %a %h %F' $(ls -A); getfacl -c f; lsattr f; getfattr -d -m - f; cat $(ls -A)";
  const SET_UPS = [
    ["a missing file", "umask 027"],
    ["a mode", OLD],
    ["an ACL", "echo old >f; chmod 600 f; setfacl -m u:daemon:rw f"],
    ["extended attributes", `${OLD}; setfattr -n user.a -v 0x00ff f; setfattr -n user.empty f`],
    ["no ACL in a folder with a default one", `${OLD}; setfacl -d -m u:daemon:rw .`],
    ["a new file in a folder with a default ACL", "setfacl -d -m u:daemon:rw ."],
    ["a flag of chattr", `${OLD}; chattr +d f`],
    ["a hard link to a longer file", "seq 999999 >f; ln f g"],
    ["a hard link to a shorter file", "echo >f; ln f g"],
    ["a symbolic link", "echo old >g; ln -s g f"],
    ["a symbolic link to nothing", "ln -s g f"],
    ["another owner", `${OLD}; chown daemon:bin f; chmod 4750 f`, ROOT_USER],
  ];
  for (const [name, setUp, options = {}] of SET_UPS) {
    test(name, options, async () => {
      const jobs = ["seq 9 >f", ...["tqdm", WITHOUT_KOFFI].map((tqdm) => `${tqdm} --output f --exec -- seq 9`)];
      const [bare, withKoffi, withoutKoffi] = await Promise.all(
        jobs.map((job) => shell(`${setUp}; ${job}; echo $?; ${STATE}`)),
      );
      assert.deepEqual([withKoffi.out, withoutKoffi.out], [bare.out, bare.out]);
    });
  }

  for (const [name, setUp] of [
    ["another user's file in a sticky folder", "chmod 1777 .; echo old >f; chmod 666 f"],
    ["a writable file in a folder that isn't", "chmod 755 .; echo old >f; chown daemon f"],
    ["a set-user-ID file", "chmod 777 .; echo old >f; chown daemon: f; chmod 4755 f"],
    ["a write-protected file", "chmod 777 .; echo old >f; chown daemon: f; chmod 444 f"],
  ]) {
    test(`without root: ${name}`, ROOT_USER, async () => {
      const asDaemon = "setpriv --reuid daemon --regid daemon --clear-groups bash -c";
      const [bare, ours] = await Promise.all(
        ["seq 9 >f", `${portableCommand()} --output f --exec -- seq 9`].map((job) =>
          shell(`${setUp}; ${asDaemon} '${job}'; echo $?; ${STATE}`),
        ),
      );
      assert.equal(ours.out, bare.out);
    });
  }

  test("a bind mount", MOUNTS, async () => {
    const job = "mount --bind g f; tqdm --output f --exec -- echo new; echo $?";
    assert.equal(
      (await shell(`echo old | tee f >g; unshare -m sh -c '${job}'; cat f g; ls`)).out,
      "0\nold\nnew\nf\ng\n",
    );
  });

  test("holes survive the copy into a file with another link", async () => {
    const job = "tqdm --sparse --output f -x head -c 10M /dev/zero";
    assert.match((await shell(`${OLD}; ln f g; ${job}; stat -c '%s %b' g`)).out, /^10485760 \d{1,3}\n$/);
  });

  test("a plain file is replaced in one step", async () => {
    assert.equal(
      (await shell(`${OLD}; { tqdm --output f --exec -- sed s/old/new/ f; cat - f; } <f`)).out,
      "old\nnew\n",
    );
  });
});

describe("the kernel resolves the path", { concurrency: 3, ...LINUX }, () => {
  for (const [name, setUp, path, target] of [
    [".. after a link, in a link", "mkdir -p a/b; ln -s a/b c; ln -s c/../f l", "l", "a/f"],
    [".. after a link, in the path", "mkdir -p a/b; ln -s a/b c", "c/../f", "a/f"],
    ["a link to a name that isn't UTF-8", String.raw`mkdir é; ln -s $'\xe9' é/l`, "é/l", String.raw`é/$'\xe9'`],
    ["a name of 255 bytes", "n=$(printf %0255d 0); echo old >$n", "$n", "$n"],
  ]) {
    test(name, async () => {
      const { out } = await shell(`${OLD}; ${setUp}; tqdm --output ${path} --exec -- echo new; cat f ${target}`);
      assert.equal(out, "old\nnew\n");
    });
  }

  for (const [name, setUp, path, message] of [
    ["a loop of links", "ln -s a b; ln -s b a", "a", /form a loop/],
    ["a missing folder", ":", "no/f", /no such file/],
    ["a name that is too long", ":", "$(printf %0256d 0)", /too long/],
  ]) {
    test(`${name} is refused before the command runs`, async () => {
      const { out, last } = await shell(`${setUp}; tqdm --output ${path} --exec -- touch ran; echo $?; find . -type f`);
      assert.equal(out, "1\n");
      assert.match(last, message);
    });
  }

  test("a named pipe is written directly", async () => {
    assert.equal((await shell("mkfifo p; cat p & tqdm --output p --exec -- echo x; wait; ls -F")).out, "x\np|\n");
  });
});

describe("a failure leaves the file untouched", { concurrency: 3, ...LINUX }, () => {
  for (const [how, limit, script, status] of [
    ["the command fails", "", "echo half; exit 3", 3],
    ["the command is killed", "", "echo half; kill -9 $$", 137],
    ["tqdm is signalled", "", `echo half; ${ARRIVED}; kill $PPID; exec sleep 9`, 143],
    [
      "the command answers a signal with 0",
      "",
      `trap "exit 0" TERM; echo half; ${ARRIVED}; kill $PPID; while sleep .1; do :; done`,
      143,
    ],
    ["a write fails", "trap '' XFSZ; ulimit -f 1;", "echo half; seq 9999", 1],
  ]) {
    test(`and keeps what arrived if ${how}`, async () => {
      const job = `(${limit} exec tqdm --bytes --output f --exec -- sh -c '${script}')`;
      const { out, err } = await shell(`${OLD}; ${job}; echo $?; cat f; head -1 f.partial; ls -A`);
      assert.equal(out, `${status}\nold\nhalf\nf\nf.partial\n`);
      assert.match(err, /^tqdm: "f" is not replaced; what arrived is in "f\.partial"$/m);
    });
  }

  test("if --tee can't write its copy", async () => {
    assert.equal(
      (await shell(`${OLD}; tqdm --tee --output f -x echo new 2>/dev/full; echo $?; cat f`)).out,
      "1\nold\n",
    );
  });

  test("and nothing new if nothing arrived", async () => {
    for (const tqdm of ["tqdm", WITHOUT_KOFFI])
      assert.equal((await shell(`${OLD}; ${tqdm} --output f --exec -- false; cat f; ls -A`)).out, "old\nf\n");
  });

  test("and names where the data is if the name leaves no room for .partial", async () => {
    const { out, err } = await shell("tqdm --output $(printf %0255d 0) --exec -- sh -c 'echo half; exit 3'; ls; cat *");
    assert.equal(out, `${/what arrived is in "(.*)"/.exec(err)[1]}\nhalf\n`);
  });

  for (const [how, change, contents] of [
    ["writes", "echo own >f", "own\n"],
    ["rewrites, keeping its size and time,", "touch -r f .t; echo own >f; touch -r .t f", "own\n"],
    ["renames another over", "echo own >g; mv g f", "own\n"],
    ["removes", "rm f", ""],
  ]) {
    test(`if the command ${how} it`, async () => {
      const job = `tqdm --disable --output f --exec -- sh -c '${change}; echo data'`;
      const { out, frames } = await shell(`${OLD}; ${job}; echo $?; cat f f.partial 2>&-`);
      assert.equal(out, `1\n${contents}data\n`);
      assert.deepEqual(frames, [
        'tqdm: "f" changed while the job ran, so it is not replaced; what arrived is in "f.partial"',
      ]);
    });
  }

  test("if the command makes it", async () => {
    const { out, err } = await shell("seq 3 >a; tqdm --output a.gz --exec -- gzip a; echo $?; zcat a.gz; ls");
    assert.equal(out, "1\n1\n2\n3\na.gz\n");
    assert.match(err, /leave out --output/);
  });

  test("if the disk fills during the copy into it", MOUNTS, async () => {
    const job = `mount -t tmpfs -o size=1M none .; cd $PWD; ${OLD}; ln f g; tqdm --output f --exec -- head -c 700k /dev/zero`;
    const { out, err } = await shell(`unshare -m sh -c '${job}; echo $?; cat f; wc -c <f.partial'`);
    assert.equal(out, "1\nold\n716800\n");
    assert.match(err, /"f" is not replaced: no space left/);
  });
});

describe("the system's calls", { concurrency: 3, skip: LINUX.skip || needs("strace").skip }, () => {
  const traced = (options) => `strace -fo .trace ${options} tqdm --disable --output f --exec -- echo new`;
  const calls = async (setUp) => {
    const { out } = await shell(`${setUp}; ${traced("-e fsync,/^rename,/^unlink -e signal=none")}; cat .trace`);
    const lines = out.split("\n").filter((line) => /fsync\(|\.partial/.test(line));
    return lines.map((line) => /fsync|rename|unlink/.exec(line)[0]).join(" ");
  };

  test("the data is synced before the rename, and the folder after it", async () => {
    assert.match(await calls(OLD), /^(fsync )+rename fsync$/);
  });

  test("after a copy, the spare stays until the file is synced", async () => {
    assert.equal(await calls(`${OLD}; ln f g`), "fsync fsync fsync fsync unlink");
  });

  for (const [name, injection] of [
    ["fsync", "fsync:error=EIO"],
    ["rename", "/^rename:error=EIO:when=1"],
  ]) {
    test(`a failing ${name} leaves the file untouched`, async () => {
      const { out, err } = await shell(`${OLD}; ${traced(`-e inject=${injection}`)}; echo $?; cat f f.partial; ls`);
      assert.equal(out, "1\nold\nnew\nf\nf.partial\n");
      assert.equal(err, 'tqdm: "f" is not replaced: i/o error; what arrived is in "f.partial"\n');
    });
  }

  test("a failing fsync of the file that was copied into keeps the spare", async () => {
    const { out, err } = await shell(
      `${OLD}; ln f g; ${traced("-P $PWD/f -e inject=fsync:error=EIO")}; echo $?; cat f.partial`,
    );
    assert.equal(out, "1\nnew\n");
    assert.match(err, /"f" is only partly written: i\/o error; all the new data is in "f\.partial"/);
  });
});

describe("the unfinished file", { concurrency: 3, ...LINUX }, () => {
  const KILLED = `--output f --exec -- sh -c 'echo half; ${ARRIVED}; kill -9 $PPID'`;

  test("has no name", async () => {
    assert.equal((await shell("tqdm --output f --exec -- ls -A; wc -c <f")).out, "0\n");
  });

  test("is gone after a kill", async () => {
    assert.equal((await shell(`tqdm ${KILLED}; ls -A`)).out, "");
  });

  test("where it needs a name, is removed by the next run once its own is dead", async () => {
    const run = `${WITHOUT_KOFFI} --output g --exec --`;
    const { out } = await shell(`${WITHOUT_KOFFI} ${KILLED}; ls -A | wc -l
      ${WITHOUT_KOFFI} --output h --exec -- sh -c '${run} echo inner; echo outer'; ls -A; cat h`);
    assert.equal(out, "1\ng\nh\nouter\n");
  });
});

describe("--shell", { concurrency: 3, ...LINUX }, () => {
  for (const [line, result] of [
    ["false | cat", "1\nold\n"],
    ["echo a | (cat; exit 3) | cat", "3\nold\n"],
    ["echo a | tr a b", "0\nb\n"],
  ]) {
    test(line, async () => {
      assert.equal((await shell(`${OLD}; tqdm --output f --shell '${line}'; echo $?; cat f`)).out, result);
    });
  }

  test("is refused where no shell has pipefail", async () => {
    const job = `PATH=$PWD ${process.execPath} ${COMMAND} --shell '>ran'`;
    const { out, last } = await shell(`ln -s /bin/false sh; ${job}; echo $?; ls`);
    assert.deepEqual([out, /pipefail/.test(last)], ["2\nsh\n", true]);
  });
});

describe("--min_size", { concurrency: 3, ...LINUX }, () => {
  for (const [job, result] of [
    ["tqdm --min_size 50% --output f -x head -c 49 /dev/zero", "1 100 f\n49 f.partial"],
    ["tqdm --min_size 50% --output f -x head -c 50 /dev/zero", "0 50 f"],
    ["rm f; tqdm --min_size 50% --output f -x true", "0 0 f"],
    ["tqdm --min_size 1 --output f -x true", "1 100 f"],
    ["tqdm --min_size 20MiB --output f -x head -c 20M /dev/zero", "0 20971520 f"],
    ["tqdm --min_size 1k --output f -x sh -c 'exit 3'", "3 100 f"],
    ["echo | tqdm --min_size 1k --output f", "1 100 f\n1 f.partial"],
    ["echo | tqdm --min_size 1q --output f", "2 100 f\n1 f.partial"],
    ["echo | tqdm --min_size 1k >f", "1 1 f"],
  ]) {
    test(job, async () => {
      const { out } = await shell(`head -c 100 /dev/zero >f; ${job}; printf '%s ' $?; stat -c '%s %n' *`);
      assert.equal(out, `${result}\n`);
    });
  }
});
