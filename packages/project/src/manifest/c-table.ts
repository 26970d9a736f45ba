/** The `[c]` table. Nothing that it accepts can make a tool load or run a file of the package. */
import * as z from "zod";

/** An allowlist: compilers have too many flags that run a program for a denylist to be complete. */
const SAFE_FLAGS = [
  /^-D[A-Za-z_]\w*(?:=[^\0\r\n]*)?$/,
  /^-U[A-Za-z_]\w*$/,
  /^-O[0-3sgz]?$/,
  /^-std=[a-z0-9]+$/,
  /^-W[a-z][a-z0-9-]+(?:=[a-z0-9][a-z0-9-]*)?$/,
  /^-(?:w|pedantic|pedantic-errors|pthread)$/,
  /^-f(?:no-)?(?:builtin|common|fast-math|math-errno|omit-frame-pointer|strict-aliasing)$/,
  /^-f(?:no-)?(?:strict-overflow|trapv|tree-vectorize|unroll-loops|(?:un)?signed-char|wrapv)$/,
  /^-m(?:arch|cpu|tune)=[a-z0-9][a-z0-9.+-]*$/,
  /^-m(?:no-)?(?:aes|avx[a-z0-9]*|bmi2?|fma|pclmul|popcnt|sha|s?sse[0-9.]*)$/,
];

const KEYS_FOR_FLAGS: Readonly<Record<string, string>> = {
  "-I": "name the folder in `include`",
  "-l": "name the library in `libraries`",
  "-L": "use `pkg-config`, or set LIBRARY_PATH for the build",
};

const flag = z.string().refine((text) => SAFE_FLAGS.some((safe) => safe.test(text)), {
  error: ({ input }) => {
    const advice =
      KEYS_FOR_FLAGS[String(input).slice(0, 2)] ??
      "each is one word that sets a macro, a warning, the dialect or an optimisation";
    return `\`${input}\` is not among the C flags that a package may set: ${advice}`;
  },
});

/** A compiler reads a name that starts with `-` as an option, and with `@` as a file of options. */
const pathInPackage = z
  .string()
  .refine((text) => /^[^/\p{Cc}]\P{Cc}*$/u.test(text) && !text.split("/").includes(".."), {
    error: "this must be a path inside the package",
    abort: true,
  })
  .refine((text) => !/(?:^|\/)[-@]/.test(text), {
    error: "no part of this path may start with `-` or `@`",
    abort: true,
  });

const source = pathInPackage.refine((text) => text.endsWith(".c"), {
  error: "a C source's name ends in `.c`; the headers that it includes need no entry",
});

const libraryName = z.string().regex(/^\w[\w.+-]*(?<!\.pc)$/, {
  error: 'a library goes by its bare name, like "z" for libz',
});

export const cTable = z.strictObject({
  sources: z.array(source).default([]),
  include: z.array(pathInPackage).default([]),
  flags: z.array(flag).default([]),
  libraries: z.array(libraryName).default([]),
  "pkg-config": z.array(libraryName).default([]),
});

export type CTable = z.output<typeof cTable>;
