/**
 * C's types say too little for a debugger: all lists are alike, and a variant is a number. These
 * aliases say the rest, for the printers in `runtime-c/gdb` to read.
 */
import { PROGRAM } from "@nexacore/semantics";
import { codegenOptions } from "../options.ts";
import { contentOf, type Layout, shapeOf } from "../specialise/layout.ts";
import type { Needs } from "./fragment.ts";
import { memberName } from "./identifiers.ts";

type Spell = (needs: Needs, layout: Layout) => string;

export function describesTypes({ db }: Needs): boolean {
  return codegenOptions(db, PROGRAM).keepsVariables;
}

/** For a list, a nullable or a tag. `spell` gives the C type of what it holds. */
export function debugAlias(needs: Needs, layout: Layout, spell: Spell): string {
  const { symbol, representation } = layout;
  return needs.given(symbol, (inner) => {
    if (representation === "tag")
      return { types: `typedef int ${symbol};\n${tagNames(inner, layout)}` };
    const content = contentOf(needs.db, layout);
    // Only a struct's name may be used, since the struct itself may hold this list.
    const isStruct = content.representation === "inline";
    const held = isStruct ? `struct ${content.symbol}` : spell(inner, content);
    if (representation === "nullable") return { types: `typedef ${held} ${symbol};\n` };
    return { types: `typedef ${held} ${symbol}_item; typedef nx_list *${symbol};\n` };
  });
}

export function tagNames({ db }: Needs, { symbol, type }: Layout): string {
  const names = shapeOf(db, type).map(
    ({ name }, index) => `${symbol}_${index}_${memberName(name, index)}`,
  );
  return `enum ${symbol}_tag { ${names.join(", ")} };\n`;
}
