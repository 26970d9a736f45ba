/** What other programs read of ours, taken from real output for the packages in `samples/outputs/`. */
import { type Fact, fact } from "@nexacore/surface";
import type { Sandbox } from "../sandbox.ts";

export async function outputFacts(sandbox: Sandbox): Promise<Fact[]> {
  const facts: Fact[] = [];
  for (const command of ["check", "build", "run", "test"]) {
    const { stdout } = await sandbox.nexacore("mistakes", [command, "--json"], { status: 1 });
    facts.push(...jsonLineFacts(`nexacore ${command} --json`, stdout));
  }
  for (const words of [["audit", "--sbom"], ["openapi"]]) {
    const { stdout } = await sandbox.nexacore("service", words);
    facts.push(...shapeFacts(`nexacore ${words.join(" ")}`, JSON.parse(stdout)));
  }
  // Each stream is a subject, since what collects a log reads one of them.
  const log = await sandbox.nexacore(".", ["run", "logging.nx"]);
  const explained = await sandbox.nexacore(".", ["explain"]);
  const codes = explained.stdout.match(/^[EW]\d+/gm) ?? [];
  return [
    ...facts,
    ...jsonLineFacts("the log on stdout", log.stdout),
    ...jsonLineFacts("the log on stderr", log.stderr),
    ...codes.map((code) => fact("nexacore explain", "code", code)),
  ];
}

function jsonLineFacts(subject: string, output: string): Fact[] {
  const lines = output.split("\n").filter((line) => line.startsWith("{"));
  return lines.flatMap((line) => shapeFacts(subject, JSON.parse(line)));
}

/** Each path to a value and that value's type, such as `/fixes[]/title: string`. */
export function shapeFacts(subject: string, value: unknown, path = ""): Fact[] {
  const type = value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
  const own = fact(subject, "prints", path || "/", type);
  if (typeof value !== "object" || value === null) return [own];
  const parts = Object.entries(value).flatMap(([key, part]) =>
    shapeFacts(subject, part, Array.isArray(value) ? `${path}[]` : `${path}/${key}`),
  );
  return [own, ...parts];
}

/** The functions that a header of `build --lib` declares, and the headers that it includes. */
export function headerFacts(header: string): Fact[] {
  const code = header.replace(/\/\*.*?\*\//gs, "");
  return (code.match(/^\w.*;$|^#include .*/gm) ?? []).map((line) =>
    fact("the C header", "has", line),
  );
}
