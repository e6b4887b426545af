import type { DisplayName, Output } from "./display.js";
import { JsonLines } from "./json-lines.js";
import { LogLines } from "./log-lines.js";
import { findOwner, Relay } from "./relay.js";
import { Surface } from "./surface.js";
import { Screen } from "./terminal/screen.js";

const SURFACES = { bar: Screen, lines: LogLines, json: JsonLines, none: Surface };
export type SurfaceName = keyof typeof SURFACES;

const surfaces = new WeakMap<Output, Partial<Record<SurfaceName, Surface>>>();
let relay: Relay | undefined;

export function resolveDisplay(name: DisplayName, output: Output, position = 0): SurfaceName {
  if (name !== "auto") return name;
  return output.isTTY && process.env.TERM !== "dumb" && position >= 0 ? "bar" : "lines";
}

/** The surface that other text on this output has to reckon with. */
export function currentSurface(output: Output): Surface {
  if (relay?.isFor(output)) return relay;
  return surfaces.get(output)?.bar ?? surfaceFor("none", output);
}

/** Bars on one output share one display, which is how they stack. */
export function surfaceFor(name: SurfaceName, output: Output): Surface {
  const known = surfaces.get(output) ?? {};
  surfaces.set(output, known);
  known[name] ??= new SURFACES[name](output);
  return known[name];
}

/** For stderr: the surface of the process that owns the screen, if that is another and the display allows it. */
export function relayFor(choice: DisplayName, stderr: Output, position?: number): Surface | undefined {
  const outbox = choice === "auto" || choice === "bar" ? findOwner() : undefined;
  if (outbox) relay ??= new Relay(stderr, outbox, surfaceFor(resolveDisplay(choice, stderr, position), stderr));
  return outbox && relay;
}
