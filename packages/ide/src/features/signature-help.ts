import type { Database } from "@nexacore/query";
import {
  type ItemFacts,
  isVoid,
  itemFacts,
  parametersOf,
  parseFile,
  type Referent,
  returnTypeOf,
  showType,
} from "@nexacore/semantics";
import type { Call, SyntaxNode, TextRange } from "@nexacore/syntax";
import { describe } from "../entities/describe.ts";
import { isSameNode, typeOfExpression } from "../entities/expression-types.ts";
import { sourceAt, sourceOf } from "../source/item-source.ts";
import { nodesAround } from "../source/nodes.ts";
import { type FilePosition, tokenBefore } from "../source/tokens.ts";

export interface SignatureHelp {
  readonly label: string;
  /** Offsets into `label`. A receiver is in the label, but not among these. */
  readonly parameters: readonly TextRange[];
  /** The parameter that the cursor's argument fills. Past the last when there is none. */
  readonly activeParameter: number;
  readonly documentation: string;
}

interface Callee {
  readonly opening: string;
  readonly parameters: readonly { readonly name: string; readonly text: string }[];
  readonly closing: string;
  readonly documentation: string;
}

export function signatureHelp(db: Database, position: FilePosition): SignatureHelp | null {
  const previous = tokenBefore(parseFile(db, position.module), position.offset);
  const source = sourceAt(db, position.module, previous);
  if (!source) return null;
  const token = source.relative(previous);
  const call = callAround(nodesAround(source.tree, token), token);
  const callee = call && calleeOf(db, itemFacts(db, source.id), call);
  if (!call || !callee) return null;

  let label = callee.opening;
  const parameters = callee.parameters.map(({ text }) => {
    if (!label.endsWith("(")) label += ", ";
    label += text;
    return { start: label.length - text.length, end: label.length };
  });
  const order = call.args.filter((argument) => argument.to <= token).length;
  const name = call.args[order]?.name?.text;
  const named = callee.parameters.findIndex((parameter) => parameter.name === name);
  const activeParameter = name === undefined ? order : named < 0 ? parameters.length : named;
  const { closing, documentation } = callee;
  return { label: label + closing, parameters, activeParameter, documentation };
}

/** The innermost call whose parentheses hold the cursor, unless a closure's block lies between. */
function callAround(nodes: readonly SyntaxNode[], previous: number): Call | null {
  for (const node of nodes) {
    if (node.kind === "block") break;
    if (node.kind === "call" && node.callee.to <= previous && previous < node.to - 1) return node;
  }
  return null;
}

function calleeOf(db: Database, facts: ItemFacts, call: Call): Callee | null {
  const known = facts.calls.find(({ node }) => isSameNode(node, call));
  if (known) return declaredCallee(db, known.callee, known.hasReceiver);
  const type = typeOfExpression(facts, call.callee);
  if (type?.kind !== "function") return null;
  const returned = returnTypeOf(type);
  return {
    opening: type.isAsync ? "async fn(" : "fn(",
    parameters: parametersOf(type).map((parameter, index) => ({
      name: "",
      text: `${type.varParameters[index] ? "var " : ""}${showType(parameter)}`,
    })),
    closing: isVoid(returned) ? ")" : `) -> ${showType(returned)}`,
    documentation: "",
  };
}

function declaredCallee(db: Database, callee: Referent, hasReceiver: boolean): Callee | null {
  if (callee.kind !== "function" && callee.kind !== "variant") return null;
  const source = sourceOf(db, callee.item);
  const entity =
    callee.kind === "variant" ? callee : ({ kind: "item", item: callee.item } as const);
  const documentation = describe(db, entity)?.documentation ?? "";
  const header = source?.declaration.header;
  if (source && header?.kind === "enum" && callee.kind === "variant") {
    const variant = header.variants[callee.index];
    const parameters = (variant?.fields ?? []).map(({ name, type }) => ({
      name: name?.text ?? "",
      text: source.spell({ from: (name ?? type).from, to: type.to }),
    }));
    return { opening: `${variant?.name.text}(`, parameters, closing: ")", documentation };
  }
  if (!source || header?.kind !== "function") return null;
  const all = header.parameters.map((each) => ({ name: each.name.text, text: source.spell(each) }));
  const receiver = hasReceiver ? (all.shift()?.text ?? "") : "";
  const from = header.isAsync ? header.keyword - 1 : header.keyword;
  const firstParameter = header.parameters[0]?.from ?? header.returnType?.from ?? header.to;
  const start = source.spell({ from, to: firstParameter }).replace(/\([^(]*$/, "");
  const closing = header.returnType ? `) -> ${source.spell(header.returnType)}` : ")";
  return { opening: `${start}(${receiver}`, parameters: all, closing, documentation };
}
