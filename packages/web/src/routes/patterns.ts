/**
 * The paths that routes are declared with. `web/internal/pattern.nx` has the same rules for paths
 * that are only known at run time, and one table tests both.
 */

export function joinPatterns(prefix: string, pattern: string): string {
  if (pattern !== "" && !pattern.startsWith("/")) return pattern;
  return prefix.replace(/\/$/, "") + pattern.replace(/\/$/, "") || "/";
}

export function parameterNames(pattern: string): string[] {
  return segmentsOf(pattern).flatMap((segment) => (isParameter(segment) ? [segment.slice(1)] : []));
}

/**
 * Replaces each parameter, given its segment (such as `:id`) and its index among the parameters.
 */
export function replaceParameters(
  pattern: string,
  spell: (segment: string, index: number) => string,
): string {
  let count = 0;
  const segments = segmentsOf(pattern).map((segment) =>
    isParameter(segment) ? spell(segment, count++) : segment,
  );
  return `/${segments.join("/")}`;
}

/** Equal for patterns that match the same paths. */
export function shapeOf(pattern: string): string {
  return replaceParameters(pattern, (segment) => segment.charAt(0));
}

/** What is wrong with a pattern, as the end of a sentence that starts "the route `GET /a`". */
export function patternMistake(pattern: string): string | null {
  if (!pattern.startsWith("/")) return "must start with a slash";
  const segments = segmentsOf(pattern);
  const inSegment = segments.map(segmentMistake).find((mistake) => mistake !== null);
  if (inSegment) return inSegment;
  if (segments.slice(0, -1).some((segment) => segment.startsWith("*")))
    return "goes on after its `*`";
  const repeated = parameterNames(pattern).find((name, at, all) => all.lastIndexOf(name) > at);
  return repeated ? `has two parameters called \`${repeated}\`` : null;
}

function segmentMistake(segment: string): string | null {
  if (segment === "") return "has two slashes in a row";
  if (segment.includes("?")) return "holds a `?`: take a `Query` in the handler instead";
  if (segment.startsWith("{") && segment.endsWith("}"))
    return `has \`${segment}\`: a parameter is written \`:${segment.slice(1, -1)}\``;
  if (!isParameter(segment) || /^.[-\w\P{ASCII}]+$/u.test(segment)) return null;
  if (segment.length === 1) return `needs a name after its \`${segment}\``;
  return `has \`${segment}\`: a parameter is a whole segment, with a plain name`;
}

function segmentsOf(pattern: string): string[] {
  const segments = pattern.split("/").slice(1);
  return segments.at(-1) === "" ? segments.slice(0, -1) : segments;
}

function isParameter(segment: string): boolean {
  return segment.startsWith(":") || segment.startsWith("*");
}
