import { cConstant } from "../c/data.ts";
import type { Needs } from "../c/fragment.ts";
import { isSafeInC } from "../c/identifiers.ts";
import { RESULT } from "../c/prototypes.ts";
import { cType, memberPath, selector } from "../c/types.ts";
import {
  isWholeLocal,
  type Local,
  type MirFunction,
  nth,
  type Place,
  type Value,
} from "../mir/mir.ts";

export const FRAME = "_frame";

/** Spells the values of one function, and remembers which of its locals it has had to name. */
export class Operands {
  private readonly names: string[] = [];
  private readonly sourceNames = new Set<string>();

  constructor(
    readonly needs: Needs,
    private readonly fn: MirFunction,
    private readonly keepsVariables: boolean,
  ) {}

  usedLocals(): Local[] {
    return this.fn.locals.filter((local) => this.names[local.id] !== undefined);
  }

  name(local: Local): string {
    const name = this.names[local.id] ?? this.chooseName(local);
    this.names[local.id] = name;
    return name;
  }

  /** The local's C variable, which for some parameters holds only its address. */
  variable(local: Local): string {
    if (local.role === "result") return this.fn.hasFrame ? `${FRAME}->${RESULT}` : RESULT;
    return local.isInFrame ? `${FRAME}->${this.name(local)}` : this.name(local);
  }

  local(local: Local): string {
    return isIndirect(local) ? `(*${this.variable(local)})` : this.variable(local);
  }

  addressOfLocal(local: Local): string {
    return isIndirect(local) ? this.variable(local) : `&${this.variable(local)}`;
  }

  /** A struct or a box, followed by the `.` or `->` that selects a member. */
  opened(value: Value): string {
    const select = selector(this.needs, value.layout);
    const isPointer = select === "." && isWholeLocal(value) && isIndirect(value.local);
    return isPointer ? `${this.variable(value.local)}->` : this.value(value) + select;
  }

  value(value: Value): string {
    if (value.kind !== "place") return cConstant(this.needs, value);
    return value.layout.representation === "unit" ? "0" : this.place(value);
  }

  address(value: Value): string {
    if (value.kind !== "place") throw new Error("a constant has no address");
    return value.path.length === 0 ? this.addressOfLocal(value.local) : `&${this.place(value)}`;
  }

  /** An lvalue. */
  place({ local, path }: Place): string {
    const { needs } = this;
    let text = this.local(local);
    for (let position = 0; position < path.length; position++) {
      const step = nth(path, position);
      if (step.kind === "element") {
        text = `NX_ITEMS(${cType(needs, step.layout)}, ${text})[${this.value(step.index)}]`;
      } else if (step.kind === "payload") {
        text = `NX_PAYLOAD(${cType(needs, step.layout)}, ${text})`;
      } else if (step.of.representation !== "nullable") {
        const member = memberPath(needs.db, step.of, step.variant, step.index);
        const select = selector(needs, step.of);
        const isThroughPointer = position === 0 && select === "." && isIndirect(local);
        text = isThroughPointer ? `${this.variable(local)}->${member}` : text + select + member;
      }
    }
    return text;
  }

  /** The id keeps names apart. Only a debugger needs one without it, and it gets the first. */
  private chooseName({ name, id }: Local): string {
    if (name === "" || !isSafeInC(name)) return `_${id}`;
    if (!this.keepsVariables || this.sourceNames.has(name)) return `_${id}_${name}`;
    this.sourceNames.add(name);
    return name;
  }
}

export function isIndirect({ role, layout }: Local): boolean {
  return (
    role === "reference" ||
    role === "result" ||
    (role === "borrowed" && layout.representation === "inline")
  );
}
