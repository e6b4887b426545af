import type { Frame } from "../../../display/display.js";
import type { EntryFile } from "../../../job-list/read.js";
import type { FinalStatus } from "../../../progress/snapshot.js";
import { RemoteBars } from "../../../remote/remote-bars.js";
import { View } from "../../../runtime/view.js";
import type { StderrUi } from "../../process/stderr-ui.js";

/** The bars of another tqdm, as its entry in the list of jobs has them. */
export class MirroredBars {
  readonly #file: EntryFile;
  readonly #view: View;
  readonly #bars = new RemoteBars(({ snapshot, look }) => this.#view.mirror(snapshot, look));
  #writtenAt = 0;

  constructor(file: EntryFile, ui: StderrUi) {
    this.#file = file;
    this.#view = new View(ui.barOptions);
  }

  follow(): void {
    const entry = this.#file.read();
    if (!entry) return;
    const { snapshot, frames, writtenAt } = entry;
    if (snapshot.status !== "running") {
      const last = this.#bars.open.get(snapshot.id);
      if (last) this.#bars.put(snapshot.id, { ...last, snapshot });
      this.#bars.endAll(snapshot.status, { leave: false });
    } else if (writtenAt !== this.#writtenAt) {
      const ids = new Set(frames.map((frame) => frame.snapshot.id));
      // The entry doesn't say how an inner bar has ended, so no last frame is left to claim it.
      for (const id of this.#bars.open.keys()) if (!ids.has(id)) this.#bars.end(id, "done", { leave: false });
      for (const frame of frames) this.#bars.put(frame.snapshot.id, this.#inOurLook(frame));
    }
    this.#writtenAt = writtenAt;
  }

  /** `status` is for the bars whose job has not ended yet. */
  close(status: FinalStatus): void {
    this.follow();
    this.#bars.endAll(status);
    this.#file.close();
  }

  /** The format is the job's. The width, the glyphs and the rest belong to this terminal. */
  #inOurLook({ snapshot, look }: Frame): Frame {
    const ours = this.#view.look;
    return { snapshot, look: { ...ours, position: undefined, barFormat: ours.barFormat ?? look.barFormat } };
  }
}
