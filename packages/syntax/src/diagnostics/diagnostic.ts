/**
 * A problem, kept as data until one renderer prints it. `Location` varies by stage: offsets for
 * the parser, position-free spans for the checker, offsets in a named file for the outside world.
 */
export interface Diagnostic<Location> {
  readonly code: string;
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly primary: Label<Location>;
  readonly secondary: readonly Label<Location>[];
  /** Sentences of advice, printed under the source. */
  readonly notes: readonly string[];
  readonly fixes: readonly Fix<Location>[];
}

export interface Label<Location> {
  readonly at: Location;
  /** Empty when the underline says enough. */
  readonly text: string;
}

/** Edits that an editor can apply together. They do not overlap. */
export interface Fix<Location> {
  readonly title: string;
  readonly edits: readonly Edit<Location>[];
}

export interface Edit<Location> {
  readonly at: Location;
  readonly text: string;
}

/** UTF-16 offsets into a file's text; `end` is exclusive. */
export interface TextRange {
  readonly start: number;
  readonly end: number;
}

export interface DiagnosticDetails<Location> {
  readonly label?: string;
  readonly secondary?: readonly Label<Location>[];
  readonly notes?: readonly string[];
  readonly fixes?: readonly Fix<Location>[];
}

/** Codes that start with `W` are warnings, and all others errors. */
export function createDiagnostic<Location>(
  code: string,
  message: string,
  at: Location,
  details: DiagnosticDetails<Location> = {},
): Diagnostic<Location> {
  return {
    code,
    severity: code.startsWith("W") ? "warning" : "error",
    message,
    primary: { at, text: details.label ?? "" },
    secondary: details.secondary ?? [],
    notes: details.notes ?? [],
    fixes: details.fixes ?? [],
  };
}

export function mapLocations<From, To>(
  diagnostic: Diagnostic<From>,
  convert: (location: From) => To,
): Diagnostic<To> {
  const move = (part: Label<From>): Label<To> => ({ at: convert(part.at), text: part.text });
  return {
    ...diagnostic,
    primary: move(diagnostic.primary),
    secondary: diagnostic.secondary.map(move),
    fixes: diagnostic.fixes.map((fix) => ({ title: fix.title, edits: fix.edits.map(move) })),
  };
}
