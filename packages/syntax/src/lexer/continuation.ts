import { isAngleCloser, Token } from "../tokens/kinds.ts";
import type { TokenBuffer } from "../tokens/table.ts";
import { MAX_NESTING } from "../tree/limits.ts";

/**
 * Whether a line that starts with `next` goes on with the statement in `tokens`. `extraIndent` is
 * how much deeper it is than its block. A line that can only be a new statement never does, so a
 * half-typed `total +` does not swallow it.
 */
export function continuesLine(tokens: TokenBuffer, next: Token, extraIndent: number): boolean {
  if (extraIndent < 0) return false;
  const last = tokens.lastKind();
  if (next === Token.Dot) return last !== Token.End;
  if (next === Token.Else) return extraIndent > 0 && last !== Token.Colon && last !== Token.End;
  if (isAngleCloser(last)) return !startsStatement(next) && !closesTypeArguments(tokens);
  if (last === Token.Assign || last === Token.CompoundAssign) {
    const isComparison = tokens.kind(tokens.count - 2) === Token.GreaterJoined;
    return (extraIndent > 0 || isComparison) && !startsStatement(next);
  }
  // The star of `use a.*` is no operator.
  return isOperator(last) && !startsStatement(next) && tokens.kind(tokens.count - 2) !== Token.Dot;
}

function isOperator(kind: Token): boolean {
  if (kind >= Token.Plus && kind <= Token.LessEqual) return true;
  if (kind === Token.DotDot || kind === Token.DotDotEqual) return true;
  return kind === Token.And || kind === Token.Or || kind === Token.In;
}

/** The keywords that start a statement or a declaration, and never an operand. */
function startsStatement(kind: Token): boolean {
  switch (kind) {
    case Token.Let:
    case Token.Var:
    case Token.While:
    case Token.For:
    case Token.Defer:
      return true;
    default:
      return startsDeclaration(kind);
  }
}

/** The keywords that start nothing but a declaration. */
export function startsDeclaration(kind: Token): boolean {
  switch (kind) {
    case Token.Pub:
    case Token.Priv:
    case Token.Use:
    case Token.Struct:
    case Token.Enum:
    case Token.Trait:
    case Token.Impl:
    case Token.Extern:
    case Token.Export:
    case Token.At:
      return true;
    default:
      return false;
  }
}

/** Whether the last token, a `>`, has a `<` before it with only tokens of types between. */
function closesTypeArguments(tokens: TokenBuffer): boolean {
  let depth = 0;
  for (let index = tokens.count - 1; index >= 0 && depth <= MAX_NESTING; index--) {
    switch (tokens.kind(index)) {
      case Token.Greater:
      case Token.GreaterJoined:
        depth++;
        break;
      case Token.Less:
        if (--depth === 0) return true;
        break;
      case Token.Name:
      case Token.Dot:
      case Token.Comma:
      case Token.OpenParen:
      case Token.CloseParen:
      case Token.Arrow:
      case Token.Fn:
      case Token.Async:
      case Token.Dyn:
      case Token.Var:
      case Token.Colon:
      case Token.Plus:
      case Token.Assign:
        break;
      default:
        return false;
    }
  }
  return false;
}
