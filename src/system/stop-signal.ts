/** Runs `action` while SIGTSTP has its default effect, which is to stop this process at once. */
export function withDefaultStop<Result>(action: () => Result): Result {
  const listeners = process.rawListeners("SIGTSTP") as NodeJS.SignalsListener[];
  process.removeAllListeners("SIGTSTP");
  try {
    return action();
  } finally {
    for (const listener of listeners) process.on("SIGTSTP", listener);
  }
}
