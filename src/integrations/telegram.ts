import type { Display } from "../display/display.js";
import { chatDisplay } from "./chat/display.js";

/** A display that posts one Telegram message and edits it. Reads TQDM_TELEGRAM_TOKEN and TQDM_TELEGRAM_CHAT_ID. */
export function telegram(): Display {
  return chatDisplay("telegram");
}
