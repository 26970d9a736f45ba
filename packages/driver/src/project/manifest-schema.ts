import { CAPABILITIES } from "@nexacore/semantics";
import satisfies from "semver/functions/satisfies.js";
import validVersion from "semver/functions/valid.js";
import validRange from "semver/ranges/valid.js";
import * as z from "zod";
import { VERSION } from "../installation.ts";

/** The edition is the version of the manifest's format, and of the language. */
export const EDITION = "2026";

/** They ship with the compiler, so naming one only states which version the package expects. */
export const FIRST_PARTY_LIBRARIES: readonly string[] = ["auth", "http", "postgres"];

const RESERVED_NAMES = ["std", "core"];

const packageName = z
  .string()
  .regex(/^\p{ID_Start}[\p{ID_Continue}-]{0,63}$/u, {
    error: "a package's name is a letter and then up to 63 letters, digits, `-` and `_`",
  })
  .refine((name) => !RESERVED_NAMES.includes(name), {
    error: (issue) => `the name \`${issue.input}\` belongs to the standard library`,
  });

const version = z.string().refine((text) => validVersion(text) !== null, {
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

/** A dependency's shape depends on its value's type, so `manifest-parser.ts` picks the schema. */
export const manifestDocument = z.strictObject({
  package: z.looseObject({}),
  dependencies: z.looseObject({}).optional(),
  c: z.looseObject({}).optional(),
});

export const pathDependency = z.strictObject({
  path: z.string().regex(/^[^\0]+$/, { error: "this is not the path of a folder" }),
  allow: z
    .array(z.enum(CAPABILITIES, { error: `a package can be allowed ${CAPABILITIES.join(", ")}` }))
    .optional(),
});

export const firstPartyPin = z
  .string()
  .refine((text) => validRange(text) !== null, {
    error: 'a pin is a range of versions, like "0.1"',
    abort: true,
  })
  .refine((text) => satisfies(VERSION, text), {
    error: (issue) => `nexacore ships version ${VERSION} of this library, not "${issue.input}"`,
  });
