import type { Display } from "../display/display.js";
import { pageDisplay } from "../display/files/page.js";
import { checkValue, TEXT } from "../options/rules.js";
import { fileDisplay } from "../runtime/built-in-displays.js";

/** A display that keeps one self-contained page. It reloads itself while the job runs, and stays as its record. */
export function report(path: string): Display {
  checkValue("the path", path, TEXT);
  return fileDisplay(path, pageDisplay);
}
