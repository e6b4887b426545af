const FILES = { f: "file", "db.sql": "file", "./job": "file", d: "directory", test: "directory", "/dev/sdx": "disk" };
const PROGRAMS = [
  "gzip",
  "sleep",
  "sh",
  "yes",
  "test",
  "grep",
  "make",
  "env",
  "sudo",
  "nice",
  "timeout",
  "bash",
  "mysql",
  "flock",
  "./job",
];

/** A made-up system for the parser, with a few files and programs. */
export function facts(overrides = {}) {
  return {
    env: {},
    stdin: "other",
    kindOf: (path) => (Object.hasOwn(FILES, path) ? FILES[path] : undefined),
    isProgram: (name) => PROGRAMS.includes(name),
    pipefailShell: () => ["bash", "-o", "pipefail", "-c"],
    ...overrides,
  };
}

/** The words of a line, and its facts. A line that begins with `|` has a pipe on stdin, and one that begins with `<` a file. */
export function commandLine(line, overrides = {}) {
  const words = line.match(/'[^']*'|\S+/g).map((word) => word.replace(/^'(.*)'$/, "$1"));
  const stdin = { "|": "pipe", "<": "file" }[words[0]];
  return [stdin ? words.slice(1) : words, facts({ stdin: stdin ?? "other", ...overrides })];
}
