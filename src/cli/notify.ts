import { awaitLastEdits } from "../integrations/chat/client.js";
import { chatDisplay } from "../integrations/chat/display.js";
import { accountFor, type ServiceName } from "../integrations/chat/services.js";
import { UsageError } from "../options/read.js";
import { beforeExit, closeOutput } from "./process/exit.js";
import type { StderrUi } from "./process/stderr-ui.js";

/** Shows the job's bars in a chat as well. */
export function notify(service: ServiceName, ui: StderrUi): void {
  const account = accountFor(service, process.env);
  if (typeof account === "string") throw new UsageError(`--notify: ${account}`);
  ui.displays.push(chatDisplay(service));
  beforeExit((outcome) => {
    ui.leaveTerminal();
    // The next stage of the pipeline needn't wait with us. After a signal the copy may still be writing.
    if (typeof outcome === "number") closeOutput();
    awaitLastEdits();
  });
}
