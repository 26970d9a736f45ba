import { known } from "../known.ts";
import { MAX_TYPE_SIZE } from "../limits.ts";
import {
  ERROR,
  HAS_PARAMETER,
  HAS_VARIABLE,
  isNamed,
  type Type,
  type TypeVariable,
  withArguments,
} from "./type.ts";

/** Looks through bound variables at the top of a type. */
export function shallow(type: Type): Type {
  let current = type;
  while (current.kind === "variable" && current.binding) current = current.binding;
  return current;
}

/** Replaces every bound variable. A type that grows past the limit becomes the error type. */
export function resolved(type: Type): Type {
  if (!(type.flags & HAS_VARIABLE)) return type;
  if (type.size > MAX_TYPE_SIZE) return ERROR;
  let budget = MAX_TYPE_SIZE;
  const resolve = (part: Type): Type => {
    const current = shallow(part);
    if (current.kind === "variable" || !(current.flags & HAS_VARIABLE)) {
      budget -= current.size;
      return current;
    }
    return --budget < 0 ? ERROR : withArguments(current, current.args.map(resolve));
  };
  const result = resolve(type);
  return budget < 0 ? ERROR : result;
}

/** Binds variables so that types become equal, and can take the bindings back. */
export class Unifier {
  /** An error type was unified, so an earlier error may be why a variable stays unknown. */
  hasMetError = false;
  /** A variable was bound to the error type, in place of a type that is too large. */
  hasOverflowed = false;
  private readonly trail: TypeVariable[] = [];

  /** Leaves nothing bound when it fails. */
  unify(left: Type, right: Type): boolean {
    if (left === right) return true;
    const mark = this.trail.length;
    if (this.equate(left, right)) return true;
    this.undo(mark);
    return false;
  }

  /** Runs an experiment, and forgets what it bound. */
  probe<Result>(experiment: () => Result): Result {
    const mark = this.trail.length;
    const result = experiment();
    this.undo(mark);
    return result;
  }

  canUnify(left: Type, right: Type): boolean {
    return this.probe(() => this.equate(left, right));
  }

  /**
   * Unifies a generic `pattern` with a type, filling `typeArguments` with what the pattern's
   * parameters stand for. This spares the variables that instantiating the pattern would make.
   */
  match(
    pattern: Type,
    type: Type,
    typeArguments: (Type | undefined)[],
    fresh: () => Type,
  ): boolean {
    if (!(pattern.flags & HAS_PARAMETER)) return this.equate(pattern, type);
    if (pattern.kind === "parameter") {
      const earlier = typeArguments[pattern.index];
      if (earlier) return this.equate(earlier, type);
      typeArguments[pattern.index] = type;
      return true;
    }
    let actual = shallow(type);
    if (actual.kind === "error") return true;
    if (actual.kind === "variable") {
      const shape = withArguments(pattern, pattern.args.map(fresh));
      if (!this.equate(actual, shape)) return false;
      actual = shape;
    }
    const parts = actual.args;
    return (
      haveSameShape(pattern, actual) &&
      pattern.args.every((part, index) =>
        this.match(part, parts[index] ?? ERROR, typeArguments, fresh),
      )
    );
  }

  private equate(first: Type, second: Type): boolean {
    const left = shallow(first);
    const right = shallow(second);
    if (left === right) return true;
    if (left.kind === "error" || right.kind === "error") {
      this.hasMetError = true;
      return true;
    }
    // A numeric variable knows more than a plain one, so it is the plain one that gets bound.
    const isRightPlainVariable = right.kind === "variable" && !right.isNumeric;
    if (left.kind === "variable" && !(left.isNumeric && isRightPlainVariable)) {
      return this.bind(left, right);
    }
    if (right.kind === "variable") return this.bind(right, left);
    if (left.key !== "" && left.key === right.key) return true;
    if (!haveSameShape(left, right)) return false;
    for (let index = 0; index < left.args.length; index++) {
      if (!this.equate(left.args[index] ?? ERROR, right.args[index] ?? ERROR)) return false;
    }
    return true;
  }

  private bind(variable: TypeVariable, type: Type): boolean {
    if (variable.isNumeric && !isNumeric(type)) return false;
    const value = resolved(type);
    if (occursIn(variable, value)) return false;
    if (value === ERROR) this.hasOverflowed = true;
    variable.binding = value;
    this.trail.push(variable);
    return true;
  }

  private undo(mark: number): void {
    if (this.trail.length === mark) return;
    for (const variable of this.trail.splice(mark)) variable.binding = null;
  }
}

/** Int, Float, or an integer literal that will become one of them. */
export function isNumeric(type: Type): boolean {
  if (type.kind === "variable") return type.isNumeric;
  return isNamed(type, known.int) || isNamed(type, known.float);
}

/** Whether two types are alike but for their parts. */
function haveSameShape(left: Type, right: Type): boolean {
  if (left.kind !== right.kind || left.args.length !== right.args.length) return false;
  if ("item" in left && "item" in right) return left.item.key === right.item.key;
  if (left.kind === "function" && right.kind === "function") {
    return (
      left.isAsync === right.isAsync &&
      left.varParameters.every((isVar, index) => isVar === right.varParameters[index])
    );
  }
  return left.kind === "tuple" || left.key === right.key;
}

function occursIn(variable: TypeVariable, type: Type): boolean {
  if (!(type.flags & HAS_VARIABLE)) return false;
  return type === variable || type.args.some((part) => occursIn(variable, part));
}
