import { join } from "node:path";
import { createDiagnostic } from "@nexacore/syntax";
import type { Environment, Report, SourceDocument, SourceFiles } from "@nexacore/system";

export const ENV_FILE = ".env";

export interface EnvFile {
  readonly variables: Environment;
  readonly problems: readonly Report[];
}

/** Linux starts no program with a longer `NAME=value`, nor usually with twice as much in all. */
const SETTING_LIMIT_KIB = 128;
const FILE_LIMIT_KIB = 1024;

// The library reads the same files, in `stdlib/core/internal/dotenv.nx`, and must agree.
const BLANK = String.raw`[^\P{White_Space}\r\n]`;
const BLANKS_AND_COMMENTS = /(?:\p{White_Space}|#[^\r\n]*)*/uy;
const NAME_AND_EQUALS = new RegExp(String.raw`(?:export${BLANK}+)?([\w.-]+)${BLANK}*=`, "uy");
const OPENING_QUOTE = new RegExp(`${BLANK}*(["'\`])`, "uy");
const AFTER_QUOTE = new RegExp(String.raw`${BLANK}*(?=[#\r\n]|$)`, "uy");
const QUOTED = { '"': /((?:[^"\\]|\\[\s\S])*)"/y, "'": /([^']*)'/y, "`": /([^`]*)`/y };
const REST_OF_LINE = /[^\r\n]*/y;
const COMMENT = /[ \t]#.*/s;
const OUTER_BLANKS = /^\p{White_Space}+|(?<!\p{White_Space})\p{White_Space}+$/gu;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

/** The variables that a project's programs get: those of its `.env`, under this process's own. */
export function loadEnvironment(folder: string, files: SourceFiles): EnvFile {
  const { variables, problems } = loadEnvFile(folder, files);
  return { variables: { ...variables, ...process.env }, problems };
}

export function loadEnvFile(folder: string, files: SourceFiles): EnvFile {
  const content = files.read(join(folder, ENV_FILE));
  if (!content) return { variables: {}, problems: [] };
  return content.problem ? { variables: {}, problems: [content.problem] } : parseEnvFile(content);
}

/**
 * Values are taken literally, since they are often passwords: `$` expands nothing, and `#` starts
 * a comment only after a space.
 */
export function parseEnvFile(document: SourceDocument): EnvFile {
  const { text } = document;
  const variables = new Map<string, string>();
  const problems: Report[] = [];
  let offset = 0;

  const take = (pattern: RegExp): string | null => {
    pattern.lastIndex = offset;
    const match = pattern.exec(text);
    if (match) offset = pattern.lastIndex;
    return match && (match[1] ?? match[0]);
  };
  const refuse = (message: string, start = offset): null => {
    take(REST_OF_LINE);
    problems.push(createDiagnostic("E0912", message, { document, start, end: offset }));
    return null;
  };
  const takeValue = (): string | null => {
    const quote = take(OPENING_QUOTE) as keyof typeof QUOTED | null;
    if (quote === null)
      return (take(REST_OF_LINE) ?? "").replace(COMMENT, "").replace(OUTER_BLANKS, "");
    const quoted = take(QUOTED[quote])?.replace(/\r\n?/g, "\n");
    if (quoted === undefined) return refuse(`this value has no closing ${quote}`);
    if (take(AFTER_QUOTE) === null) return refuse("text follows the closing quote");
    return quote === '"' ? quoted.replace(/\\([nrt"\\])/g, (_, c) => ESCAPES[c] ?? c) : quoted;
  };

  if (Buffer.byteLength(text) > FILE_LIMIT_KIB * 1024) {
    refuse(`${ENV_FILE} is over ${FILE_LIMIT_KIB} KiB, which is too much for an environment`);
    return { variables: {}, problems };
  }
  for (take(BLANKS_AND_COMMENTS); offset < text.length; take(BLANKS_AND_COMMENTS)) {
    const start = offset;
    const name = take(NAME_AND_EQUALS) ?? refuse(`a line of ${ENV_FILE} must be \`NAME=value\``);
    const value = name === null ? null : takeValue();
    if (name === null || value === null) continue;
    const fault = faultOf(`${name}=${value}`);
    if (fault) refuse(`an environment variable cannot ${fault}`, start);
    else variables.set(name, value);
  }
  return { variables: Object.fromEntries(variables), problems };
}

function faultOf(setting: string): string | null {
  if (setting.includes("\0")) return "hold a NUL character";
  const fits = Buffer.byteLength(setting) < SETTING_LIMIT_KIB * 1024;
  return fits ? null : `take ${SETTING_LIMIT_KIB} KiB or more`;
}
