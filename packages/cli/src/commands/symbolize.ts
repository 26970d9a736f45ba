import { pipeline } from "node:stream/promises";
import { Symbolizer } from "@nexacore/build";
import { ToolError } from "@nexacore/system";
import { Command } from "commander";
import { ExitStatus, exitingWith } from "../exit-status.ts";

export const command: Command = new Command("symbolize")
  .description("put the source paths back into a hardened program's panics")
  .argument("<map>", "the build's .map file, or the binary beside it")
  .argument("[text]", "a panic, or just its position (default: standard input)")
  .action(exitingWith(symbolize));

async function symbolize(map: string, text: string | undefined): Promise<number> {
  const symbolizer = new Symbolizer(map);
  const input = text === undefined ? process.stdin : [Buffer.from(`${text}\n`)];
  await pipeline(translate(symbolizer, input), process.stdout, { end: false });
  if (symbolizer.unknown.size === 0) return ExitStatus.success;
  throw new ToolError("E0965", `this map does not know ${[...symbolizer.unknown].join(", ")}`, [
    "use the map of the build that panicked",
  ]);
}

/** Line by line, so that it can follow a log. */
async function* translate(
  symbolizer: Symbolizer,
  input: AsyncIterable<Buffer> | Iterable<Buffer>,
): AsyncIterable<Buffer> {
  let pending = "";
  for await (const chunk of input) {
    const text = chunk.toString("latin1");
    const end = text.lastIndexOf("\n") + 1;
    if (end > 0) {
      yield Buffer.from(symbolizer.apply(pending + text.slice(0, end)), "latin1");
      pending = "";
    }
    pending += text.slice(end);
  }
  yield Buffer.from(symbolizer.apply(pending), "latin1");
}
