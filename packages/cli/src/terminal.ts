import { isAbsolute, relative } from "node:path";
import picocolors from "picocolors";

export type Colours = ReturnType<typeof picocolors.createColors>;

const LABEL_WIDTH = 10;
const ERASE_LINE = "\r\x1b[K";
const PROGRESS_INTERVAL_MILLISECONDS = 80;

/** For standard error, where the tool's own messages go. */
export const colours: Colours = coloursFor(process.stderr);

let shownActivity: string | null = null;
let lastProgressAt = 0;

export function coloursFor(stream: NodeJS.WriteStream): Colours {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isWanted = FORCE_COLOR ? FORCE_COLOR !== "0" : stream.isTTY && TERM !== "dumb";
  return picocolors.createColors(!NO_COLOR && Boolean(isWanted));
}

export function printMessage(text: string): void {
  clearProgress();
  process.stderr.write(`${text}\n`);
}

/** A line such as `     Built target/debug/orders`. */
export function printStatus(label: string, text: string): void {
  printMessage(`${colours.bold(colours.green(label.padStart(LABEL_WIDTH)))} ${text}`);
}

/** A command's product, as opposed to its messages. */
export function printOutput(text: string): void {
  clearProgress();
  process.stdout.write(text);
}

/**
 * Shows what is going on, in one line that is overwritten. Without a terminal, only activities that
 * start with "Waiting" are printed.
 */
export function showProgress(activity: string): void {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") {
    if (activity.startsWith("Waiting")) printMessage(activity);
    return;
  }
  const isSameStep = shownActivity?.replace(/\d+/g, "") === activity.replace(/\d+/g, "");
  if (isSameStep && performance.now() - lastProgressAt < PROGRESS_INTERVAL_MILLISECONDS) return;
  shownActivity = activity;
  lastProgressAt = performance.now();
  const [label = "", ...rest] = activity.split(" ");
  const text = rest.join(" ").slice(0, (process.stderr.columns || 80) - LABEL_WIDTH - 2);
  process.stderr.write(
    `${ERASE_LINE}${colours.bold(colours.cyan(label.padStart(LABEL_WIDTH)))} ${text}`,
  );
}

export function clearProgress(): void {
  if (shownActivity !== null) process.stderr.write(ERASE_LINE);
  shownActivity = null;
}

/**
 * Makes a path relative to the current folder, if that is shorter. Terminals and editors can open
 * either form.
 */
export function shortPath(path: string): string {
  const fromHere = isAbsolute(path) ? relative(".", path) : path;
  return fromHere.length < path.length ? fromHere || "." : path;
}

export function showDuration(milliseconds: number): string {
  return `${(milliseconds / 1000).toFixed(2)}s`;
}
