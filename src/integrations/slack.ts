import type { Display } from "../display/display.js";
import { chatDisplay } from "./chat/display.js";

/** A display that posts one Slack message and edits it. Reads TQDM_SLACK_TOKEN and TQDM_SLACK_CHANNEL. */
export function slack(): Display {
  return chatDisplay("slack");
}
