import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { needs, shell, until } from "./shell.js";

const DEBIAN = "/usr/lib/postgresql";
const BIN = existsSync(DEBIAN) ? `${DEBIAN}/${readdirSync(DEBIAN).at(-1)}/bin/` : "";

export const POSTGRES = needs(`${BIN}postgres`);

/** Starts a server that listens only on a socket. Returns the variables that lead a client there. */
export async function startPostgres(t) {
  const home = mkdtempSync(join(tmpdir(), "tqdm-postgres-"));
  // The server refuses to run as root.
  const asOwner = process.getuid() === 0 ? "setpriv --reuid=nobody --regid=nogroup --clear-groups" : "";
  const script = `${asOwner && "chown nobody ."} 
    ${asOwner} ${BIN}initdb --no-sync -U postgres -A trust data && exec ${asOwner} ${BIN}postgres -D data -k ${home} -h '' -F`;
  const server = spawn("sh", ["-c", script], { cwd: home, stdio: "ignore" });
  t.after(async () => {
    await new Promise((resolve) => server.on("exit", resolve).kill("SIGQUIT") || resolve());
    rmSync(home, { recursive: true, force: true });
  });
  const env = { PGHOST: home, PGUSER: "postgres", PGDATABASE: "postgres" };
  await until(async () => (await shell(`${BIN}pg_isready`, { env })).status === 0);
  return env;
}
