import { CAPABILITIES } from "@nexacore/semantics";
import { VERSION } from "@nexacore/system";
import validVersion from "semver/functions/valid.js";
import * as z from "zod";
import { urlFault } from "./git-url.ts";
import { isMetBetween, isRequirement } from "./requirements.ts";

/** The edition is the version of the manifest's format, and of the language. */
export const EDITION = "2026";

/** These libraries ship with the compiler, so a pin only names the oldest release that will do. */
export const FIRST_PARTY_LIBRARIES: readonly string[] = ["auth", "http", "postgres"];

const FIRST_RELEASE = "0.1.0";

/** The pin, such as `0.1`, that this compiler's libraries meet. */
export function shippedSeries(): string {
  return VERSION.split(".", 2).join(".");
}

const RESERVED_NAMES = ["std", "core"];

export const packageName = z
  .string()
  .regex(/^\p{ID_Start}[\p{ID_Continue}-]{0,63}$/u, {
    error: "a package's name is a letter and then up to 63 letters, digits, `-` and `_`",
  })
  .refine((name) => !RESERVED_NAMES.includes(name), {
    error: (issue) => `the name \`${issue.input}\` belongs to the standard library`,
  });

export const version = z.string().refine((text) => validVersion(text) !== null, {
  error: 'a version has three numbers, like "0.1.0"',
});

const edition = z.string().refine((text) => text === EDITION, {
  error: (issue) => `nexacore ${VERSION} knows the edition "${EDITION}", not "${issue.input}"`,
});

export const packageTable = z.strictObject({
  name: packageName,
  version,
  edition,
  description: z.string().optional(),
  license: z.string().optional(),
  repository: z.string().optional(),
  authors: z.array(z.string()).optional(),
});

/** A dependency's shape depends on its value's type, so `parser.ts` picks the schema. */
export const manifestDocument = z.strictObject({
  package: z.looseObject({}),
  dependencies: z.looseObject({}).optional(),
  c: z.looseObject({}).optional(),
  sql: z.looseObject({}).optional(),
});

export const sqlTable = z.strictObject({
  check: z.boolean().optional(),
  schema: z
    .string()
    .regex(/^[^\0]+$/, { error: "this is not the path of a file" })
    .optional(),
});

const requirement = z.string().refine(isRequirement, {
  error: 'a requirement is a range of versions, like "1.2" or ">=1.2, <1.5"',
});

export const gitUrl = z.string().refine((url) => urlFault(url) === null, {
  error: (issue) => urlFault(String(issue.input)) ?? undefined,
});

export const dependencyTable = z
  .strictObject({
    path: z
      .string()
      .regex(/^[^\0]+$/, { error: "this is not the path of a folder" })
      .optional(),
    git: gitUrl.optional(),
    tag: z
      .string()
      .regex(/^(?!-)[^\p{Cc} ~^:?*[\\]+$/u, { error: "this is not the name of a git tag" })
      .optional(),
    rev: z
      .string()
      .regex(/^[0-9a-f]{7,40}$/i, { error: "a `rev` is 7 to 40 digits of a commit's hash" })
      .optional(),
    version: requirement.optional(),
    allow: z
      .array(z.enum(CAPABILITIES, { error: `a package can be allowed ${CAPABILITIES.join(", ")}` }))
      .optional(),
  })
  .superRefine(({ path, git, tag, rev }, context) => {
    const refuse = (message: string, ...at: string[]): void =>
      context.addIssue({ code: "custom", message, path: at });
    if (context.issues.length > 0) return;
    if (path === undefined && git === undefined) refuse("a dependency needs a `path` or a `git`");
    else if (path && git) refuse("a dependency has a `path` or a `git`, not both", "git");
    else if (tag && rev) refuse("a dependency has a `tag` or a `rev`, not both", "rev");
    else if (path && (tag || rev)) refuse("this goes with `git`, not `path`", tag ? "tag" : "rev");
  });

/** A release keeps all that earlier ones offered, so it accepts any pin that one of them met. */
export const firstPartyPin = z
  .string()
  .refine(isRequirement, { error: 'a pin is a range of versions, like "0.1"', abort: true })
  .refine((text) => isMetBetween(FIRST_RELEASE, VERSION, text), {
    error: (issue) => `nexacore ships version ${VERSION} of this library, not "${issue.input}"`,
  });
