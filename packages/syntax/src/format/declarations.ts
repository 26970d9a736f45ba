import { parseBody } from "../parser/parse.ts";
import { Token } from "../tokens/kinds.ts";
import type {
  Attribute,
  Declaration,
  Field,
  FunctionHeader,
  NamedHeader,
  Parameter,
  Variant,
} from "../tree/index.ts";
import { printIndented, printLines } from "./blocks.ts";
import { printAnnotation, printBlock, printReturnType } from "./control.ts";
import type { Cursor } from "./cursor.ts";
import { type Doc, HARD_LINE, SPACE } from "./doc.ts";
import { printAssigned, printExpression, printLabel } from "./expressions.ts";
import { printNodes } from "./lists.ts";
import { printString } from "./strings.ts";
import { printAngles, printBreakable, printTokens, printType } from "./token-runs.ts";

export function printFile(cursor: Cursor): Doc {
  const { declarations } = cursor.file;
  const lines = printLines(cursor, declarations, printDeclaration, (each) =>
    hasBlock(cursor, each),
  );
  return [lines, cursor.closingComments(0)];
}

/** Such a declaration has a blank line on either side. */
function hasBlock(cursor: Cursor, { endToken }: Declaration): boolean {
  return cursor.kindAt(endToken - 1) === Token.Dedent;
}

function printDeclaration(cursor: Cursor, declaration: Declaration): Doc {
  cursor.base = declaration.firstToken;
  const header = printHeader(cursor, declaration);
  const { body } = parseBody(cursor.file, declaration);
  if (body !== null) return printBlock(cursor, header, body);
  return [
    header,
    printMembers(cursor, declaration.members, printDeclaration, (each) => hasBlock(cursor, each)),
  ];
}

function printMembers<Member>(
  cursor: Cursor,
  members: readonly Member[],
  print: (cursor: Cursor, member: Member) => Doc,
  needsBlankLines?: (member: Member) => boolean,
): Doc {
  return members.length === 0
    ? ""
    : [cursor.take(), printIndented(cursor, members, print, needsBlankLines)];
}

function printHeader(cursor: Cursor, { header }: Declaration): Doc {
  const end = cursor.base + header.to;
  switch (header.kind) {
    case "use":
      return printBreakable(cursor, end);
    case "function":
      return printFunctionHeader(cursor, header);
    case "struct":
      return [
        printName(cursor, header),
        printAngles(cursor),
        printMembers(cursor, header.fields, printField),
      ];
    case "enum":
      return [
        printName(cursor, header),
        printAngles(cursor),
        printMembers(cursor, header.variants, printVariant),
      ];
    case "trait":
      return [printName(cursor, header), printTokens(cursor, end)];
    case "impl":
      return [cursor.take(), printAngles(cursor), SPACE, printTokens(cursor, end)];
    case "constant":
      return [
        printName(cursor, header),
        printAnnotation(cursor, header.type),
        printAssigned(cursor, header.value),
      ];
    case "alias":
      return [printName(cursor, header), printAngles(cursor), SPACE, printTokens(cursor, end)];
    case "test": {
      const title = [cursor.take(), SPACE, printString(cursor)];
      if (!cursor.at(Token.OpenParen)) return title;
      return [title, SPACE, printNodes(cursor, header.parameters, printParameter)];
    }
  }
}

/** The attributes, the keywords and the name. */
function printName(
  cursor: Cursor,
  { attributes, name }: Pick<NamedHeader, "attributes" | "name">,
): Doc {
  return [
    attributes.map((each) => printAttribute(cursor, each)),
    printTokens(cursor, cursor.base + name.to),
  ];
}

function printAttribute(cursor: Cursor, { args }: Attribute): Doc {
  const name = [cursor.take(), cursor.take()];
  const list = cursor.at(Token.OpenParen)
    ? printNodes(cursor, args, (_, argument) => [
        printLabel(cursor, argument.name),
        printExpression(cursor, argument.value),
      ])
    : "";
  return [name, list, cursor.trailingComment(), HARD_LINE, cursor.leadingComments(false)];
}

function printFunctionHeader(cursor: Cursor, header: FunctionHeader): Doc {
  return [
    printName(cursor, header),
    printAngles(cursor),
    printNodes(cursor, header.parameters, printParameter),
    printReturnType(cursor, header.returnType),
  ];
}

function printParameter(cursor: Cursor, { name, type, defaultValue }: Parameter): Doc {
  return [
    printTokens(cursor, cursor.base + name.to),
    printAnnotation(cursor, type),
    defaultValue === null ? "" : printAssigned(cursor, defaultValue),
  ];
}

function printField(cursor: Cursor, field: Field): Doc {
  const { type, defaultValue, constraint } = field;
  return [
    printName(cursor, field),
    printAnnotation(cursor, type),
    defaultValue === null ? "" : printAssigned(cursor, defaultValue),
    constraint === null ? "" : [SPACE, cursor.take(), SPACE, printExpression(cursor, constraint)],
  ];
}

function printVariant(cursor: Cursor, variant: Variant): Doc {
  const name = printName(cursor, variant);
  if (!cursor.at(Token.OpenParen)) return name;
  return [
    name,
    printNodes(cursor, variant.fields, (_, field) => [
      printLabel(cursor, field.name),
      printType(cursor, field.type),
    ]),
  ];
}
