import { findProgram } from "@nexacore/system";

/** Quickest first. Either takes about half the time of the default linker. */
const FAST_LINKERS = ["mold", "gold"];

export function fastLinker(): string | null {
  return FAST_LINKERS.find((name) => findProgram(`ld.${name}`)) ?? null;
}
