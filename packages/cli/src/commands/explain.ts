import { readFileSync } from "node:fs";
import { join } from "node:path";
import { filesUnder, INSTALLATION_FOLDER, UsageError } from "@nexacore/system";
import { Command } from "commander";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { coloursFor, printOutput } from "../terminal.ts";

interface Explanation {
  readonly code: string;
  readonly heading: string;
  readonly body: string;
}

const ERRORS_FOLDER = join(INSTALLATION_FOLDER, "docs", "errors");

export const command: Command = new Command("explain")
  .description("say what an error or a warning means, with an example")
  .argument("[code]", "such as E0310 (default: list them all)")
  .action(exitingWith(explain));

function explain(typed: string | undefined): number {
  const explanations = readExplanations();
  if (typed === undefined) {
    printOutput(explanations.map(({ heading }) => `${heading}\n`).join(""));
    return ExitStatus.success;
  }
  const [, letter, digits = typed] = /^([EW]?)(\d+)$/.exec(typed.toUpperCase()) ?? [];
  const found = explanations.find(({ code }) => code === (letter || "E") + digits.padStart(4, "0"));
  if (!found) {
    throw new UsageError(`no diagnostic has the code \`${typed}\``, [
      "`nexacore explain` lists the codes",
    ]);
  }
  const body = found.body.replace(/^```.*\n([\s\S]*?)^```\n?/gm, (_, example: string) =>
    example.replace(/^(?=.)/gm, "    "),
  );
  printOutput(`${coloursFor(process.stdout).bold(found.heading)}\n\n${body.trimEnd()}\n`);
  return ExitStatus.success;
}

/** The manual's error pages are the only copy: each `## E0310: title` section explains one code. */
function readExplanations(): Explanation[] {
  const sections = filesUnder(ERRORS_FOLDER).flatMap((file) =>
    readFileSync(join(ERRORS_FOLDER, file), "utf8").split(/^## /m),
  );
  const explanations = sections.flatMap((section): Explanation[] => {
    const [, heading, code, body] = /^(([EW]\d{4}): .*)\n+([\s\S]*)/.exec(section) ?? [];
    return heading && code ? [{ code, heading, body: body ?? "" }] : [];
  });
  return explanations.sort((a, b) => (a.code < b.code ? -1 : 1));
}
