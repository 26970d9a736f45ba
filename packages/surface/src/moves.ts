import type { Fact } from "./facts.ts";

/** The subject is one more path to the item that the detail names. */
export const REEXPORT = "reexport";
/** The member is the path of a module, which an item may share. */
export const MODULE = "module";

const STRING_OR_PATH = /"(?:[^"\\]|\\.)*"|\p{ID_Continue}+(?:\.\p{ID_Continue}+)+/gu;

/**
 * An item may move if a `pub use` stays at its old path. This respells the released facts with the
 * names that their items have now, so that such a move changes none of them.
 */
export function followMoves(released: readonly Fact[], current: readonly Fact[]): Fact[] {
  const homes = new Map(
    current.filter(({ kind }) => kind === REEXPORT).map(({ subject, detail }) => [subject, detail]),
  );
  const respell = (text: string): string =>
    text.replace(STRING_OR_PATH, (path) => homes.get(path) ?? path);
  return released
    .map(({ subject, kind, member, detail }) => ({
      subject: respell(subject),
      kind,
      member: kind === MODULE ? member : respell(member),
      detail: respell(detail),
    }))
    .filter(({ subject, kind, detail }) => kind !== REEXPORT || subject !== detail);
}
