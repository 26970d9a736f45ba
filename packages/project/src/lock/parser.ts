import { createDiagnostic, type TextRange } from "@nexacore/syntax";
import { VERSION } from "@nexacore/system";
import * as z from "zod";
import { gitUrl, packageName, version } from "../manifest/schema.ts";
import { TomlDocument } from "../manifest/toml-document.ts";
import { LOCK_FILE, LOCK_FORMAT, type ParsedLockfile } from "./lockfile.ts";

const pin = z.strictObject({
  name: packageName,
  version,
  git: gitUrl,
  tags: z.array(z.string()).default([]),
  commit: z.string().regex(/^[0-9a-f]{40}$/, { error: "it must be 40 hexadecimal digits" }),
  checksum: z.string().regex(/^sha256:[0-9a-f]{64}$/, {
    error: "it must be `sha256:` and 64 hexadecimal digits",
  }),
});

const lockfile = z.strictObject({
  format: z.literal(LOCK_FORMAT),
  package: z
    .array(pin)
    .refine((pins) => new Set(pins.map(({ name }) => name)).size === pins.length, {
      error: "a name is there twice",
    })
    .default([]),
});

/** Every later format must keep the `format` key, so that this release can recognise it. */
const laterLockfile = z.looseObject({ format: z.int().gt(LOCK_FORMAT) });

export function parseLockfile(text: string): ParsedLockfile {
  const document = TomlDocument.parse(text);
  if (!(document instanceof TomlDocument)) {
    const { message, primary } = document;
    return damaged(/^<{7} /m.test(text) ? "it holds a merge conflict" : message, primary.at);
  }
  const later = laterLockfile.safeParse(document.value);
  if (later.success) {
    const message = `${LOCK_FILE} has format ${later.data.format}, and nexacore ${VERSION} reads format ${LOCK_FORMAT}`;
    const notes = ["a newer nexacore wrote it, so upgrade; the file has been left as it is"];
    const at = document.rangesOf(["format"]).value;
    return { pins: [], diagnostics: [createDiagnostic("E0951", message, at, { notes })] };
  }
  const { data, error } = lockfile.safeParse(document.value);
  if (data) {
    return {
      pins: data.package.map(({ git, ...rest }) => ({ ...rest, url: git })),
      diagnostics: [],
    };
  }
  const { path = [], message = "" } = error.issues[0] ?? {};
  const key = path.findLast((part) => typeof part === "string");
  const reason = message.replace(/^[A-Z]/, (initial) => initial.toLowerCase());
  return damaged(key ? `\`${key}\`: ${reason}` : reason, document.rangesOf(path).value);
}

function damaged(reason: string, at: TextRange): ParsedLockfile {
  const notes = ["restore it from version control, or delete it to choose every version anew"];
  const message = `${LOCK_FILE} is damaged: ${reason}`;
  return { pins: [], diagnostics: [createDiagnostic("E0950", message, at, { notes })] };
}
