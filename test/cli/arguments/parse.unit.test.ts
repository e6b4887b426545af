import assert from "node:assert/strict";
import { describe, test } from "node:test";
import fc from "fast-check";
import { copyAfterMistake, explainMistake } from "../../../src/cli/arguments/mistakes.js";
import { parse } from "../../../src/cli/arguments/parse.js";
import { UsageError } from "../../../src/options/read.js";
import { commandLine, facts } from "../../helpers/facts.js";
import { holds } from "../../helpers/property.js";

function refusal(words, system) {
  try {
    parse(words, system);
  } catch (error) {
    assert.ok(error instanceof UsageError, error);
    return explainMistake(words, error.message, system);
  }
}

const describeCopy = ({ inputs, settings }) =>
  `${inputs.map((input) => input || "stdin").join(" ")} > ${settings.null ? "null" : (settings.output ?? "stdout")}${settings.minSize ? ".partial" : ""}`;

describe("a line that is accepted", () => {
  for (const [line, meaning, desc] of [
    ["-v", "version"],
    ["--bytes --version", "version"],
    ["| -h", "summary"],
    ["--bytes -h", "summary"],
    ["| --bytes --help", "help"],
    ["| --bytes", "stdin > stdout"],
    ["-- -x f -", "-x f stdin > stdout"],
    ["-- ./job", "./job > stdout"],
    ["test", "test > stdout"],
    ["--bytes missing", "missing > stdout"],
    ["| --bytes gone.sql", "gone.sql > stdout"],
    ["| --desc two words --null", "stdin > null", "two words"],
    ["| --desc running gzip", "stdin > stdout", "running gzip"],
    ["| --desc copy f", "f > stdout", "copy"],
    ["| --desc -x", "stdin > stdout", "-x"],
    ["| --desc -x make", "run make"],
    ["--ascii -x f", "f > stdout"],
    ["--ascii -x make", "run make"],
    ["--total -x make", "run make"],
    ["-x gzip -t --help -v -- f", "run gzip -t --help -v -- f"],
    ["-x -- true", "run true"],
    ["| --desc a b -x ./job", "run ./job", "a b"],
    ["--exec yes", "run yes"],
    ["--exec --leave gzip f --desc x", "run gzip f", "x"],
    ["--exec --bytes gzip -- -t f", "run gzip -t f"],
    ["--shell 'a | b'", "run bash -o pipefail -c a | b"],
    ["--shell none", "run bash -o pipefail -c none"],
    ["--setup", "install"],
    ["--manpath d", "install"],
    ["--comppath d", "install"],
    ["| --desc a - b", "stdin > stdout", "a - b"],
    ["| --desc a - f", "stdin f > stdout", "a"],
    ["| f --desc a - b", "f stdin b > stdout", "a"],
    ["| --desc a -5", "stdin > stdout", "a -5"],
    ["--desc=a=b f", "f > stdout", "a=b"],
    ["--desc -- f", "f > stdout"],
    ["--ascii f", "f > stdout"],
    ["--ascii -", "stdin > stdout"],
    ["--ascii .oO", "stdin > stdout"],
    ["--ascii --.o", "stdin > stdout"],
    ["--total 5 6", "6 > stdout"],
    ["| --total 5 missing f", "missing f > stdout"],
    ["f a-c", "f a-c > stdout"],
    ["| --exec --leave missing", "run missing"],
    ["| --exec missing --", "run missing"],
    ["| --exec yes --", "run yes"],
  ]) {
    test(line, () => {
      const { kind, job } = parse(...commandLine(line));
      assert.equal(!job ? kind : job.command ? `run ${job.command.join(" ")}` : describeCopy(job), meaning);
      if (desc) assert.equal(job.settings.desc, desc);
    });
  }
});

describe("a mistake, and what is still copied", () => {
  for (const [line, message, copy] of [
    ["| --totl 3", /^unknown option '--totl'; did you mean --total/, "stdin > stdout"],
    ["< --totl 3", /--totl/, "stdin > stdout"],
    ["--totl 3", /--totl/],
    ["| --totl 3 --null", /--totl/, "stdin > null"],
    ["| --totl 3 --output f", /--totl/, "stdin > f"],
    ["< --totl 3 --output f", /--totl/],
    ["| --totl 3 --output /dev/sdx", /--totl/],
    ["| --totl 3 --stop_at 5", /--totl/],
    ["| --nonsense --output f", /--nonsense/, "stdin > f.partial"],
    ["| --output f --minsize 50%", /did you mean --min_size/, "stdin > f.partial"],
    ["| --output f --null ture", /--null can't be/, "stdin > f.partial"],
    ["| --output f --spares db.sql", /did you mean --sparse/],
    ["| --output f --exce make", /did you mean --exec/],
    ["| --stopat 5", /did you mean --stop_at/],
    ["| --nul", /did you mean --null/, "stdin > null"],
    ["--byts f", /did you mean --bytes/, "f > stdout"],
    ["--output f -- ./job -c db.sql", /write: tqdm --output f -x \.\/job -c db.sql$/],
    ["| --desc nightly gzip -c f", /^unknown option '-c'/],
    ["--exec gzip -zcf f", /^unknown option '-zcf'/],
    ["| --ouput f", /did you mean --output/, "stdin > stdout"],
    ["f --ouput g", /did you mean --output/],
    ["f --total x", /--total can't be "x"/, "f > stdout"],
    ["f --total x --output g", /--total can't be "x"/],
    ["| f - --total x --output g", /--total can't be "x"/, "f stdin > g"],
    ["| gone.sql --total x", /--total can't be "x"/, "gone.sql > stdout"],
    ["| --output f --null", /can't be combined/],
    ["| --output my file", /"file" is a stray word after --output/, "stdin > my.partial"],
    ["| --total 4096 d", /"d" is a stray word after --total/, "stdin > stdout"],
    ["| --total 4096 test", /"test" is a stray word/, "stdin > stdout"],
    ["| --leave Flase", /--leave can't be "Flase"; it must be true or false/, "stdin > stdout"],
    ["| --leave yes", /--leave can't be "yes"/, "stdin > stdout"],
    ["| --null flase", /--null can't be/, "stdin > stdout"],
    ["| --bytes 1.5G", /for a total, use --total$/, "stdin > stdout"],
    ["| --bytes -v", /^-v prints the version only when it stands alone/, "stdin > stdout"],
    ["| --bytes -h", /^-h prints a summary only/, "stdin > stdout"],
    ["| -lep -s 50", /pv's options; write: tqdm --total 50$/, "stdin > stdout"],
    ["| -l --null", /pv's options/, "stdin > stdout"],
    ["| -o f", /pv's options; write: tqdm --bytes --output f$/, "stdin > stdout"],
    ["| -s x", /^unknown option '-s'/, "stdin > stdout"],
    ["| --min_size 50%", /add --output/, "stdin > stdout"],
    ["| gzip -k f", /^"gzip" looks like a command; to run it, write: tqdm -x gzip -k f$/],
    ["| --output f -- gzip -c db.sql", /write: tqdm --output f -x gzip -c db.sql$/],
    ["--desc 'a b' sleep 1", /write: tqdm --desc 'a b' -x sleep 1$/],
    ["grep -x -h -v a f", /write: tqdm -x grep -x -h -v a f$/],
    ["--exec gzip -t f", /^unknown option '-t'; to run the command, write: tqdm -x gzip -t f$/],
    ["--bytes --exec ./job -x -- a", /write: tqdm --bytes -x \.\/job -x -- a$/],
    ["--nonsense 1s -- sleep 5", /^unknown option '--nonsense'; see tqdm --help$/],
    ["| -p sleep 1", /^unknown option '-p'; see tqdm --help$/],
    ["-p -x gzip -t f", /^unknown option '-p'/],
    ["| -x", /no command to run/],
    ["-x --bytes gzip", /put "--bytes" before -x/],
    ["f -x gzip", /-x takes no files/],
    ["--leave no -x gzip", /--leave can't be "no"/],
    ["--exec --leave yes -- gzip", /--leave can't be "yes"/],
    ["--shell a b", /put all of it in quotes/],
    ["--shell a -x gzip", /can't be combined/],
    ["f -h", /^-h prints a summary only/, "f > stdout"],
    ["-h -x gzip", /^-h prints a summary only/],
    ["| --ascii --nonsense", /^unknown option '--nonsense'/, "stdin > stdout"],
    ["--totl=3 f", /did you mean --total/, "f > stdout"],
    ["--nonsense=3 f", /--nonsense/],
    ["| --total x --output -", /--total can't be "x"/, "stdin > stdout"],
    ["| --total x --output f --min_size 1", /--total can't be "x"/, "stdin > f.partial"],
    ["| --total x --pid 1", /--total can't be "x"/],
    ["| --total x --shell a", /--total can't be "x"/],
    ["| --leave no gzip -c", /^unknown option '-c'/, "stdin > stdout"],
    ["-exec gzip -t", /write: tqdm -x gzip -t$/],
    ["--desc a--exec --postfix b-- gzip", /write: tqdm --desc a--exec --postfix b-- -x gzip$/],
    [`gzip ${"a".repeat(2000)}`, /; to run it, put -x before "gzip"$/],
    [`| -N ${"a".repeat(2000)}`, /^unknown option '-N'/, "stdin > stdout"],
    ["-p -x missing", /^unknown option '-p'/],
    [`--${"a".repeat(99)}`, /^unknown option '--a{78}'; see/],
    ["--jobs --bytes", /^--jobs only lists jobs, and has no use for --bytes; leave one of them out$/],
    ["--jobs=a f", /has no use for "f"/, "f > stdout"],
  ]) {
    test(line, () => {
      assert.match(refusal(...commandLine(line)), message);
      const job = copyAfterMistake(...commandLine(line));
      assert.equal(job && describeCopy(job), copy);
    });
  }
});

test("--shell is refused where no shell has pipefail", () => {
  assert.match(refusal(...commandLine("--shell a", { pipefailShell: () => undefined })), /pipefail.*install bash/);
});

test("advice to run a command parses, and ends with the last words as they were typed", () => {
  const word = fc.constantFrom(..."-x -- --exec --bytes --total --output -t -p -s -v -h gzip yes f 1 ./job".split(" "));
  holds(fc.array(word, { maxLength: 6 }), fc.constantFrom("pipe", "other"), (words, stdin) => {
    const system = facts({ stdin });
    const advised = /write: tqdm (.*?)(?: \(.*)?$/.exec(refusal(words, system) ?? "")?.[1].split(" ");
    if (!advised) return;
    const { command } = parse(
      advised.map((text) => text.replaceAll("'", "")),
      system,
    ).job;
    if (!command) return;
    assert.deepEqual(command, words.slice(-command.length));
    assert.equal(copyAfterMistake(words, system), undefined);
  });
});

test("--jobs takes a label, and may print JSON", () => {
  assert.deepEqual(parse(...commandLine("--jobs")), { kind: "list", label: "", asJson: false });
  assert.deepEqual(parse(...commandLine("--jobs a --display json --log info")), {
    kind: "list",
    label: "a",
    asJson: true,
  });
});

test("an empty stdin fails the copy only if a label may have swallowed a missing file", () => {
  const errorOf = (line) => parse(...commandLine(line)).job.errorIfEmpty;
  assert.equal(errorOf("| --desc a gone.sql"), 'stdin is empty, and there is no file "gone.sql"; check the path');
  assert.deepEqual([errorOf("| --desc a b"), errorOf("| --desc a gone.sql -x gzip")], [undefined, undefined]);
});

test("a copy after a mistake counts bytes, is not remembered, and never empties a file for no data", () => {
  assert.deepEqual(copyAfterMistake(...commandLine("| --nonsense --output f")), {
    kind: "copy",
    settings: { total: null, history: false, null: false, output: "f", minSize: { bytes: Infinity } },
    inputs: [0],
    counting: { kind: "bytes" },
    errorIfEmpty: "the input is empty, so the output is left as it was",
  });
  assert.equal(copyAfterMistake(...commandLine("| --total x --output new")).errorIfEmpty, undefined);
});
