import {
  isKeyword,
  parse,
  type SourceFile,
  type TextRange,
  Token,
  tokenEnd,
  tokenStart,
} from "@nexacore/syntax";
import MarkdownIt from "markdown-it";

// With `html` off, whatever a doc comment holds stays text, and `javascript:` links are refused.
const markdown = new MarkdownIt({ html: false, highlight: highlightExample });

export const escapeHtml: (text: string) => string = markdown.utils.escapeHtml;

export function renderMarkdown(text: string): string {
  return markdown.render(text);
}

/** The first sentence, as plain text. */
export function summaryOf(text: string): string {
  const paragraph = text.split("\n\n", 1)[0]?.replaceAll("\n", " ") ?? "";
  return (/^.*?\.(?= |$)/.exec(paragraph)?.[0] ?? paragraph).replaceAll("`", "");
}

/** Tokens `from` to `to` of a file, with what lies between them. `linkOf` may give one an address. */
export function highlight(
  file: SourceFile,
  from: number,
  to: number,
  linkOf: (token: number) => string | undefined = () => undefined,
  range: TextRange = { start: tokenStart(file, from), end: tokenEnd(file, to - 1) },
): string {
  let html = "";
  let offset = range.start;
  for (let token = from; token < to; token++) {
    const [start, end] = [Math.max(offset, tokenStart(file, token)), tokenEnd(file, token)];
    if (end <= start) continue;
    const text = escapeHtml(file.text.slice(start, end));
    const address = linkOf(token);
    const style = styleOf(file.tokens.kinds[token] ?? Token.End);
    html += escapeHtml(file.text.slice(offset, start));
    if (address) html += `<a href="${escapeHtml(address)}">${text}</a>`;
    else html += style ? `<span class="${style}">${text}</span>` : text;
    offset = end;
  }
  return html + escapeHtml(file.text.slice(offset, range.end));
}

function highlightExample(code: string, language: string): string {
  if (language !== "" && language !== "nx") return escapeHtml(code);
  const file = parse(code);
  return highlight(file, 0, file.tokens.count, undefined, { start: 0, end: code.length });
}

function styleOf(kind: Token): string | null {
  if (isKeyword(kind)) return "keyword";
  const isLiteral = [
    Token.Int,
    Token.Float,
    Token.StringStart,
    Token.StringText,
    Token.StringEnd,
  ].includes(kind);
  return isLiteral ? "literal" : null;
}
