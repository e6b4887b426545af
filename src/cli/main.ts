import { isTerminal, TerminalSize } from "../display/terminal.js";
import { UsageError } from "../options/read.js";
import { asyncIo, writeAll } from "../pipe/io.js";
import { normalise } from "./arguments.js";
import { describeError } from "./errors.js";
import { exit, type Outcome } from "./exit.js";
import { installFiles, version } from "./own-files.js";
import { helpText, parseFlags } from "./parser.js";
import { runPipe } from "./pipe-job.js";
import { readSettings } from "./settings.js";
import { Stage } from "./stage.js";
import { stderr } from "./stderr.js";

run(process.argv.slice(2))
  .catch((error: unknown) => {
    stderr.write(`tqdm: ${describeError(error)}\n`);
    return 1;
  })
  .then(exit);

async function run(argv: string[]): Promise<Outcome> {
  const { options, operands } = normalise(argv);
  try {
    const { given, wants } = parseFlags(options);
    if (wants === "help")
      return await print(helpText(Math.min((isTerminal(1) && new TerminalSize(1).columns) || 80, 120)));
    if (wants === "version") return await print(`${await version()}\n`);
    const settings = readSettings(given, process.env);
    if (operands.length > 0) throw new UsageError("tqdm reads stdin");
    const stage = new Stage(settings);
    if (settings.manpath || settings.comppath) return await installFiles(settings, stage);
    if (given.total?.text.trim() === "")
      stage.say("WARNING", "--total is empty, so the total is unknown; check what computes it");
    return await runPipe(settings, stage);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return refuse(error);
  }
}

/** A slip in an option must not cost a backup, so the data still goes through. */
async function refuse({ message }: UsageError): Promise<Outcome> {
  const stage = new Stage({ display: "none", log: "ERROR" });
  stage.say("ERROR", message);
  if (!isTerminal(0)) await runPipe({ bytes: true }, stage);
  return 2;
}

async function print(text: string): Promise<Outcome> {
  return writeAll(asyncIo, 1, Buffer.from(text)).then(
    () => 0,
    (error) => (error.code === "EPIPE" ? "SIGPIPE" : Promise.reject(error)),
  );
}
