/** The order matters: the predicates below test ranges of it. */
export enum Token {
  End,
  Newline,
  Indent,
  Dedent,

  Name,
  Int,
  Float,
  StringStart,
  StringText,
  StringEnd,
  FormatSpec,

  OpenParen,
  OpenBracket,
  OpenBrace,
  InterpolationStart,
  CloseParen,
  CloseBracket,
  CloseBrace,
  InterpolationEnd,

  Comma,
  Colon,
  Dot,
  DotDot,
  DotDotEqual,
  Arrow,
  FatArrow,
  Question,
  At,
  Assign,
  /** `+=`, `-=` and so on, except `>>=`, which is three tokens. */
  CompoundAssign,

  Plus,
  Minus,
  Star,
  Slash,
  Percent,
  Ampersand,
  Pipe,
  Caret,
  ShiftLeft,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  /** A `>` that touches a following `>` or `=`. Only the parser knows whether it closes a type. */
  GreaterJoined,

  // Not NexaCore, but common enough elsewhere to deserve a good message.
  Bang,
  Semicolon,
  StarStar,
  /** `++` or `--`. */
  Step,
  ColonAssign,
  /** Text that the lexer has reported. */
  Unknown,

  And,
  As,
  Async,
  Await,
  Break,
  Continue,
  Defer,
  Dyn,
  Else,
  Enum,
  Export,
  Extern,
  Fail,
  False,
  Fn,
  For,
  If,
  Impl,
  In,
  Let,
  Match,
  Not,
  Or,
  Priv,
  Pub,
  Return,
  Self,
  Spawn,
  Struct,
  Trait,
  True,
  Use,
  Var,
  While,
}

export const KEYWORDS: ReadonlyMap<string, Token> = new Map(
  Object.entries(Token).flatMap(([name, kind]): [string, Token][] =>
    typeof kind === "number" && isKeyword(kind) ? [[name.toLowerCase(), kind]] : [],
  ),
);

export function isKeyword(kind: Token): boolean {
  return kind >= Token.And;
}

export function isWord(kind: Token): boolean {
  return kind === Token.Name || kind >= Token.And;
}

/** Layout tokens have no text. */
export function isLayout(kind: Token): boolean {
  return kind <= Token.Dedent;
}

export function isOpener(kind: Token): boolean {
  return kind >= Token.OpenParen && kind <= Token.InterpolationStart;
}

export function isCloser(kind: Token): boolean {
  return kind >= Token.CloseParen && kind <= Token.InterpolationEnd;
}

export function closerOf(opener: Token): Token {
  return opener + (Token.CloseParen - Token.OpenParen);
}

export function isAngleCloser(kind: Token): boolean {
  return kind === Token.Greater || kind === Token.GreaterJoined;
}

export function bracketText(kind: Token): string {
  return "([{{)]}}".charAt(kind - Token.OpenParen);
}
