/** What C can call, and what it can be called with. */
import type { FunctionHeader, TypeNode } from "@nexacore/syntax";
import { C_KEYWORDS, CPP_KEYWORDS } from "../foreign/keywords.ts";
import { type ForeignType, foreignTypeOf } from "../foreign/types.ts";
import type { Resolver } from "../items/resolver.ts";
import type { FunctionSignature } from "../items/signature.ts";
import { quoted } from "../types/show.ts";
import { HAS_ERROR, type Type } from "../types/type.ts";

const PASSABLE =
  "C can take Int, Float, Bool, String, Bytes, the types of `core.c`, and an Option of a String or a Pointer.";

const NOT_PASSABLE_AS_VAR: readonly ForeignType[] = ["String", "Option<String>", "Option<Pointer>"];

export function validateForeign(
  resolver: Resolver,
  header: FunctionHeader,
  signature: FunctionSignature,
): void {
  const fault = signatureError(header, signature) ?? nameError(header);
  if (fault) {
    resolver.report("E0220", `an \`${header.linkage} fn\` ${fault}`, header.name);
    return;
  }
  const isExtern = header.linkage === "extern";
  signature.parameters.forEach(({ type, isVar }, index) => {
    const node = header.parameters[index]?.type;
    const foreign = node && passableType(resolver, node, type);
    if (!node || !foreign) return;
    if (foreign === "Void") reportUnpassable(resolver, node, type);
    else if (isVar && !isExtern) {
      resolver.report("E0221", "an `export fn` cannot have a `var` parameter", node, {
        notes: ["Return the new value instead."],
      });
    } else if (isVar && NOT_PASSABLE_AS_VAR.includes(foreign)) {
      resolver.report("E0221", `C cannot write to a \`var\` of the type ${quoted(type)}`, node, {
        notes: ["Give it a `var` Bytes to fill, or a `var` Pointer to set."],
      });
    }
  });
  const { returnType } = header;
  const result = returnType && passableType(resolver, returnType, signature.returnType);
  if (returnType && result === "Bytes" && isExtern) {
    resolver.report("E0221", "C cannot return Bytes, as a pointer has no length", returnType, {
      notes: ["Return a `Pointer`, and copy from it with `read_bytes`."],
    });
  }
}

function signatureError(header: FunctionHeader, { owner }: FunctionSignature): string | null {
  if (owner) return "cannot be a method, since C has none";
  if (header.isAsync) return "cannot be async, since C cannot suspend";
  if (header.typeParameters.length > 0) return "cannot be generic, since C has one function a name";
  return header.linkage === "extern" && header.hasBody ? "has no body: C provides it" : null;
}

function nameError({ name: { text }, linkage }: FunctionHeader): string | null {
  if (/\W/.test(text)) return "needs a name of ASCII letters, digits and `_`";
  if (/^nx_/i.test(text)) return "cannot have a name that starts with `nx_`, as the runtime's do";
  const isTaken =
    text === "main" || C_KEYWORDS.has(text) || (linkage === "export" && CPP_KEYWORDS.has(text));
  return isTaken ? `cannot be called \`${text}\`, which C or C++ reserves` : null;
}

/** Null once the reason has been reported. */
function passableType(resolver: Resolver, node: TypeNode, type: Type): ForeignType | null {
  if (type.flags & HAS_ERROR) return null;
  const foreign = foreignTypeOf(resolver.db, resolver.item, node);
  if (!foreign) reportUnpassable(resolver, node, type);
  return foreign;
}

function reportUnpassable(resolver: Resolver, node: TypeNode, type: Type): void {
  const message = "this type cannot pass between NexaCore and C";
  resolver.report("E0221", message, node, { label: `it is ${quoted(type)}`, notes: [PASSABLE] });
}
