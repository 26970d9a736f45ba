import { installAdvice, ToolError } from "@nexacore/system";
import { askPkgConfig, type LibraryFlags } from "./pkg-config.ts";

/** A system library, as a runtime component's `component.json` names it. */
export interface Library {
  readonly pkgConfig: string;
  readonly apt: string;
}

/** One error names every library that is missing. */
export async function requireLibraries(
  libraries: readonly Library[],
): Promise<ReadonlyMap<string, LibraryFlags>> {
  const distinct = [...new Map(libraries.map((each) => [each.pkgConfig, each])).values()];
  const found = new Map<string, LibraryFlags>();
  const results = await Promise.all(distinct.map(({ pkgConfig }) => askPkgConfig(pkgConfig)));
  distinct.forEach(({ pkgConfig }, index) => {
    const flags = results[index];
    if (flags) found.set(pkgConfig, flags);
  });
  const missing = distinct.filter(({ pkgConfig }) => !found.has(pkgConfig));
  if (missing.length === 0) return found;
  const names = missing.map((each) => each.pkgConfig).join(", ");
  throw new ToolError("E0921", `this program needs C libraries that are not installed: ${names}`, [
    installAdvice([...new Set(missing.map((each) => each.apt))]),
  ]);
}
