/** Which Jupyter kernel this code runs in, if any. */
export function notebookKernel(): "deno" | "tslab" | undefined {
  if (process.argv[2] === "kernel" && /\btslab$/.test(process.argv[1] ?? "")) return "tslab";
  try {
    return Reflect.get(globalThis, "Deno")?.jupyter ? "deno" : undefined;
  } catch {
    // Outside a notebook, Deno throws on the mere question.
    return undefined;
  }
}
