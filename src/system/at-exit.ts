/** Hooks run in this order: last lines need the screen back, others wait for those lines, and all of it is then flushed. */
const STAGES = ["resume", "close bars", "leave", "flush"] as const;

type Hook = (exitCode: number) => void;

const hooks = new Map<Hook, (typeof STAGES)[number]>();

/** Runs the hook when the process exits. Returns the way to cancel that. With no hooks, the process has no listener of ours. */
export function atExit(stage: (typeof STAGES)[number], hook: Hook): () => void {
  if (hooks.size === 0) globalThis.process?.on?.("exit", runHooks);
  hooks.set(hook, stage);
  return () => {
    hooks.delete(hook);
    if (hooks.size === 0) globalThis.process?.off?.("exit", runHooks);
  };
}

function runHooks(exitCode: number): void {
  for (const stage of STAGES) {
    for (const [hook, itsStage] of hooks) if (itsStage === stage) hook(exitCode);
  }
}
