import { printListing } from "@nexacore/surface";
import { ToolError, UsageError, VERSION } from "@nexacore/system";
import { Command } from "commander";
import { listSurface } from "./listing/index.ts";
import { pinRelease } from "./pin.ts";
import { LAUNCHER } from "./sandbox.ts";

const program = new Command("npm run compatibility --");

program
  .command("list", { isDefault: true })
  .description("print the public surface of this checkout")
  .action(async () => void process.stdout.write(printListing(await listSurface())));

program
  .command("pin")
  .description(
    "record a release's surface and stored data, which every later one is tested against",
  )
  .argument("[name]", "the release's folder", VERSION)
  .option("--launcher <file>", "the dist/nexacore.cjs that writes the data", LAUNCHER)
  .action(async (name: string, { launcher }: { launcher: string }) => {
    console.error(`Pinned ${await pinRelease(name, launcher)}`);
  });

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof ToolError || error instanceof UsageError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
