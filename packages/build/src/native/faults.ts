/** Tells a mistake in the user's C or `extern fn` apart from a bug in this compiler. */

import type { Package } from "@nexacore/project";
import {
  displayPath,
  moduleOutline,
  PROGRAM,
  programModules,
  tokenPosition,
} from "@nexacore/semantics";
import { ToolError } from "@nexacore/system";
import type { Workspace } from "@nexacore/workspace";

const MOST_ERRORS_SHOWN = 10;

export interface CompileFault {
  readonly error: ToolError;
  /** The files that have errors, from the package's folder. */
  readonly paths: readonly string[];
}

/** Null when the compiler failed for another reason than the code, or its flags. */
export function compileFault(owner: Package, source: string, output: string): CompileFault | null {
  const { displayPrefix } = owner;
  const errors = [
    ...output.matchAll(/^(?:\.\/)?(.+?)(:\d+(?::\d+)?): (?:fatal )?[Ee]rror: (.*)$/gm),
  ];
  const located = errors.map(([, path = "", position, message]) => {
    return `${path.startsWith("/") ? "" : displayPrefix}${path}${position}: ${message}`;
  });
  const [, badFlag] = /error: (.*(?:command[- ]line|option|'-\w).*)/.exec(output) ?? [];
  const notes =
    located.length === 0 && badFlag ? [`${displayPrefix}nexa.toml: ${badFlag}`] : located;
  if (notes.length === 0) return null;
  const hidden = notes.length - MOST_ERRORS_SHOWN;
  const error = new ToolError(
    "E0960",
    `the C source \`${displayPrefix}${source}\` does not compile`,
    [...notes.slice(0, MOST_ERRORS_SHOWN), ...(hidden > 0 ? [`and ${hidden} more`] : [])],
  );
  return { error, paths: errors.map(([, path = ""]) => path) };
}

/** For a program that has C of its own or calls some. All of our own names start with `nx_`. */
export function linkFault(workspace: Workspace, output: string): ToolError | null {
  const [library] = namesIn(output, /(?:cannot find|unable to find library) -l([\w.+-]+)/g);
  if (library) {
    return new ToolError("E0921", `the C library \`${library}\` is not installed`, [
      `install the development files of lib${library}, or put its folder in LIBRARY_PATH`,
    ]);
  }
  const [repeated] = namesIn(output, /(?:multiple definition of|duplicate symbol:) [`']?(\w+)/g);
  if (repeated) {
    return new ToolError("E0962", `\`${repeated}\` is defined twice in C`, [
      "a program has one C name for all of its packages: rename one, or make it `static`",
    ]);
  }
  const missing = namesIn(output, /undefined (?:reference to|symbol:) [`']?(?!nx_)(\w+)/g);
  if (missing.length === 0) return null;
  const names = missing.map((name) => `\`${name}\``).join(", ");
  return new ToolError("E0961", `no C source or library defines ${names}`, [
    ...declarationsOf(workspace, missing),
    "check the spelling, or name what defines it in the `[c]` table of nexa.toml",
  ]);
}

function namesIn(output: string, pattern: RegExp): string[] {
  return [...new Set([...output.matchAll(pattern)].flatMap(([, name]) => name ?? []))].sort();
}

function declarationsOf({ db }: Workspace, names: readonly string[]): string[] {
  return programModules(db, PROGRAM).flatMap((module) =>
    names.flatMap((name) => {
      const entry = moduleOutline(db, module).get(name);
      const header = entry?.declaration.header;
      if (!entry || header?.kind !== "function" || header.linkage !== "extern") return [];
      const { line, column } = tokenPosition(db, entry.id, header.name.from);
      return `\`extern fn ${name}\` is at ${displayPath(db, module)}:${line}:${column}`;
    }),
  );
}
