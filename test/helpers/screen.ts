import { Terminal } from "@xterm/headless";

/** An emulated terminal with its own clock. `options` points a bar at both. */
export function emulatedScreen(columns = 60, rows = 12) {
  const emulator = new Terminal({ cols: columns, rows, convertEol: true, allowProposedApi: true });
  const screen = {
    now: 0,
    writes: [],
    file: {
      isTTY: true,
      columns,
      rows,
      write(text) {
        screen.writes.push(text);
        emulator.write(text);
      },
    },
    get options() {
      return { file: screen.file, clock: () => screen.now };
    },
    /** The rows, history included, down to the last that isn't empty. */
    async rows() {
      await new Promise((resolve) => emulator.write("", resolve));
      const { active } = emulator.buffer;
      const text = Array.from({ length: active.length }, (_, row) => active.getLine(row).translateToString(true));
      return text.slice(0, text.findLastIndex(Boolean) + 1);
    },
  };
  return screen;
}

/** A plain output with its own clock. */
export function log() {
  const state = { now: 0, text: "" };
  const options = { file: { write: (text) => (state.text += text) }, clock: () => state.now };
  return Object.assign(state, { options });
}

/** Options that collect a bar's snapshots instead of drawing them. */
export function watched() {
  const seen = [];
  return { seen, last: () => seen.at(-1), options: { display: "none", onProgress: (snapshot) => seen.push(snapshot) } };
}
