// Which command owns a terminal: the one whose socket has the highest generation.
import { fstatSync, linkSync, readdirSync, rmSync, statSync } from "node:fs";
import { connect, createServer, type Server, type Socket } from "node:net";
import { join } from "node:path";
import { privateFolder } from "../../system/private-folder.js";

/** Unix cuts longer socket paths short. */
const LONGEST_PATH = 100;

export class Seat {
  readonly #folder: string;
  readonly #prefix: string;

  /** undefined where commands can't safely meet. */
  static forStderr(): Seat | undefined {
    if (process.platform === "win32") return undefined;
    const { dev, rdev } = fstatSync(2);
    const folder = privateFolder({ create: true });
    // /dev/tty looks the same on every terminal.
    const isAlias = statSync("/dev/tty", { throwIfNoEntry: false })?.rdev === rdev;
    const prefix = `tty-${dev.toString(36)}-${rdev.toString(36)}.`;
    return folder && !isAlias && Buffer.byteLength(join(folder, prefix)) + 9 <= LONGEST_PATH
      ? new Seat(folder, prefix)
      : undefined;
  }

  private constructor(folder: string, prefix: string) {
    this.#folder = folder;
    this.#prefix = prefix;
  }

  /** 0 if nobody owns the terminal. */
  get generation(): number {
    return Math.max(0, ...this.#generations());
  }

  /** Resolves to the error's code if nobody answers. */
  call(generation: number): Promise<Socket | string> {
    return new Promise((resolve) => {
      const socket = connect(this.#path(generation), () => resolve(socket));
      socket.on("error", (error: NodeJS.ErrnoException) => resolve(error.code ?? "EIO"));
    });
  }

  /** undefined if another command took this generation first. The socket gets its name only once it answers. */
  async take(generation: number): Promise<Server | undefined> {
    const draft = this.#path(`p${process.pid}`);
    const server = createServer();
    rmSync(draft, { force: true });
    await new Promise<void>((resolve, reject) =>
      server.on("error", reject).listen({ path: draft, exclusive: true }, resolve),
    );
    try {
      linkSync(draft, this.#path(generation));
    } catch (error) {
      server.close();
      if ((error as NodeJS.ErrnoException).code === "EEXIST") return undefined;
      throw error;
    } finally {
      rmSync(draft, { force: true });
    }
    for (const older of this.#generations()) if (older < generation) this.vacate(older);
    return server;
  }

  /** Tells one socket from a later one of the same generation. */
  identity(generation: number): number | undefined {
    return statSync(this.#path(generation), { throwIfNoEntry: false })?.ino;
  }

  vacate(generation: number): void {
    rmSync(this.#path(generation), { force: true });
  }

  #generations(): number[] {
    const names = readdirSync(this.#folder).filter((name) => name.startsWith(this.#prefix));
    return names.map((name) => Number(name.slice(this.#prefix.length))).filter(Number.isInteger);
  }

  #path(suffix: number | string): string {
    return join(this.#folder, this.#prefix + suffix);
  }
}
