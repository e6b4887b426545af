import type { Display } from "../display/display.js";
import { chatDisplay } from "./chat/display.js";

/** A display that posts one Discord message and edits it. Reads TQDM_DISCORD_TOKEN and TQDM_DISCORD_CHANNEL_ID. */
export function discord(): Display {
  return chatDisplay("discord");
}
