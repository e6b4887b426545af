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
