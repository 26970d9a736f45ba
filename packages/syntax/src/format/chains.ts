import { Token } from "../tokens/kinds.ts";
import type {
  Argument,
  Call,
  Expression,
  Index,
  Member,
  Try,
  TypeApplication,
} from "../tree/index.ts";
import type { Cursor } from "./cursor.ts";
import { type Doc, forcesBreak, group, SOFT_LINE, SPACE } from "./doc.ts";
import { type Continuation, isCollection, printExpression, printLabel } from "./expressions.ts";
import { printNodes } from "./lists.ts";
import { printAngles } from "./token-runs.ts";

type Link = Member | TypeApplication | Index | Call | Try;

/** A name no longer than an indent keeps its first call on its line: `rows.map(…)`. */
const SHORT_NAME = 4;

/**
 * `a.b().c()` stays on one line, unless the author broke it before a dot, or it is too long and has
 * two method calls or more. Then each call gets a line.
 */
export function printChain(cursor: Cursor, last: Link, continuation: Continuation): Doc {
  const { root, links } = flatten(last);
  const head: Doc[] = [printExpression(cursor, root)];
  const wasBroken = links.some(
    (link) => link.kind === "member" && cursor.startsLine(cursor.base + link.name.from - 1),
  );
  const methodCalls = links.filter((_, index) => startsMethodCall(links, index)).length;
  const keepsFirstCallOnLine =
    root.kind === "name" && (root.text.length <= SHORT_NAME || /^\p{Lu}/u.test(root.text));
  const segments: Doc[][] = [];
  const breaks: Doc[] = [];
  let followsCall = false;
  for (const [index, link] of links.entries()) {
    const breaksFirstCall = !wasBroken && !(keepsFirstCallOnLine && index === 0);
    const isBreakPoint = startsMethodCall(links, index) && (followsCall || breaksFirstCall);
    if (link.kind === "member" && (isBreakPoint || cursor.startsLine())) {
      breaks.push([cursor.trailingComment(), SOFT_LINE, cursor.leadingComments(false)]);
      segments.push([]);
    }
    (segments.at(-1) ?? head).push(printLink(cursor, link));
    followsCall ||= link.kind === "call";
  }
  if (!wasBroken && (methodCalls < 2 || forcesBreak([head, segments]))) return [head, segments];
  return group(
    [head, continuation(segments.map((segment, index) => [breaks[index] ?? "", segment]))],
    wasBroken,
  );
}

function flatten(last: Link): { root: Expression; links: Link[] } {
  const links: Link[] = [];
  let node: Expression = last;
  for (;;) {
    switch (node.kind) {
      case "member":
      case "typeApplication":
      case "index":
        links.push(node);
        node = node.target;
        break;
      case "call":
        links.push(node);
        node = node.callee;
        break;
      case "try":
        links.push(node);
        node = node.operand;
        break;
      default:
        return { root: node, links: links.reverse() };
    }
  }
}

function startsMethodCall(links: readonly Link[], index: number): boolean {
  const next = links[index + 1]?.kind === "typeApplication" ? index + 2 : index + 1;
  return links[index]?.kind === "member" && links[next]?.kind === "call";
}

function printLink(cursor: Cursor, link: Link): Doc {
  switch (link.kind) {
    case "member": {
      const dot = cursor.take();
      // `1 .0` is not `1.0`.
      return [link.target.kind === "int" && cursor.at(Token.Int) ? SPACE : "", dot, cursor.take()];
    }
    case "typeApplication":
      return printAngles(cursor);
    case "index":
      return [cursor.take(), printExpression(cursor, link.index), cursor.take()];
    case "try":
      return cursor.take();
    case "call":
      return printNodes(cursor, link.args, printArgument, {
        hugsLast: (doc) => isHuggable(link.args, doc),
      });
  }
}

function printArgument(cursor: Cursor, { name, isVar, value }: Argument): Doc {
  return [
    printLabel(cursor, name),
    isVar ? [cursor.take(), SPACE] : "",
    printExpression(cursor, value),
  ];
}

/** Whether the last argument reads well when it opens on the call's line and closes with it. */
function isHuggable(args: readonly Argument[], printed: Doc): boolean {
  const value = args.at(-1)?.value;
  if (value === undefined) return false;
  switch (value.kind) {
    case "closure":
      return forcesBreak(printed) || isCollection(value.body);
    case "match":
      return true;
    case "string":
    case "call":
      return args.length === 1 && forcesBreak(printed);
    default:
      return isCollection(value) && (args.length === 1 || forcesBreak(printed));
  }
}
