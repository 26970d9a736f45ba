import { type hir, INT, known, SOME } from "@nexacore/semantics";
import {
  borrow,
  consume,
  type Instruction,
  isWholeLocal,
  mutate,
  nth,
  type Place,
  type Projection,
  type Value,
} from "../mir/mir.ts";
import { isChecked, isPure } from "../mir/primitives.ts";
import { contentOf, type Layout, shapeOf } from "../specialise/layout.ts";
import { targetOf } from "../specialise/targets.ts";
import type { Builder } from "./builder.ts";
import { emitCall } from "./calls.ts";
import { frozen, hold, letGo, lowerInOrder, noteWrite, SHARED_STATE } from "./evaluation-order.ts";
import { lowerValue } from "./expressions.ts";
import { unwindTarget } from "./scopes.ts";

/** Where `Map` keeps a value: `entries[position]` is an Option of an entry. */
const MAP_ENTRIES = 0;
const ENTRY_VALUE = 1;

export function variableValue(b: Builder, variable: hir.Local): Value {
  const value = b.variables.get(variable.id);
  if (!value) throw new Error(`the variable ${variable.name}#${variable.id} is not bound`);
  return value;
}

export function readField(b: Builder, { target, index }: hir.FieldAccess): Value {
  const record = lowerValue(b, target);
  return b.current ? fieldOf(b, record, 0, index) : b.unit;
}

export function readElement(b: Builder, { target, index, at }: hir.ListElement): Value {
  const operands = lowerInOrder(b, [target, index]);
  if (!b.current) return b.unit;
  b.at = at;
  const list = asPlace(b, nth(operands, 0));
  return elementOf(b, list, checkedIndex(b, list, fixedIndex(b, nth(operands, 1))));
}

export function readMapValue(b: Builder, { target, key, at }: hir.MapValue): Value {
  const operands = lowerInOrder(b, [target, key]);
  if (!b.current) return b.unit;
  b.at = at;
  const map = asPlace(b, nth(operands, 0));
  const position = positionInMap(b, map, nth(operands, 1));
  return valueInMap(b, map, position, (place) => place);
}

/**
 * Evaluates the indices and keys in a place that is about to be written, which stay held. The
 * function that it gives is called last: it checks them, and unshares everything on the way.
 */
export function prepareWrite(b: Builder, expression: hir.Expression): () => Place {
  switch (expression.kind) {
    case "local":
      return () => {
        const place = asPlace(b, variableValue(b, expression.local));
        noteWrite(b, place.local);
        return place;
      };
    case "field": {
      const { target, index } = expression;
      const record = b.layout(target.type).isShared
        ? prepareShared(b, target)
        : prepareWrite(b, target);
      return () => fieldOf(b, unshared(b, record()), 0, index);
    }
    case "element": {
      const target = prepareWrite(b, expression.target);
      const index = fixedIndex(b, lowerValue(b, expression.index));
      return () => {
        const list = target();
        b.at = expression.at;
        checkedIndex(b, list, index);
        return elementOf(b, unshared(b, list), index);
      };
    }
    case "mapValue": {
      const target = prepareWrite(b, expression.target);
      const key = hold(b, lowerValue(b, expression.key));
      return () => {
        const map = target();
        b.at = expression.at;
        const position = positionInMap(b, map, key.value);
        return valueInMap(b, map, position, (place) => unshared(b, place));
      };
    }
    default: {
      // A `var self` method called on the result of an expression changes only that result.
      const temporary = b.materialise(lowerValue(b, expression));
      return () => temporary;
    }
  }
}

/** Writing a `@shared` struct's field only reads the way to the struct. */
function prepareShared(b: Builder, expression: hir.Expression): () => Place {
  const shared = frozen(b, lowerValue(b, expression));
  return () => {
    noteWrite(b, SHARED_STATE);
    return asPlace(b, shared);
  };
}

export function lowerStore(b: Builder, { target, value, at }: hir.Assign): void {
  const mark = b.held.length;
  const resolve = prepareWrite(b, target);
  const held = hold(b, lowerValue(b, value));
  if (b.current) {
    const place = resolve();
    b.at = at;
    store(b, place, held.value);
  }
  letGo(b, mark);
}

export function store(b: Builder, place: Place, value: Value): void {
  if (place.path.length === 0 && place.local.role === "owned") {
    if (canOverwrite(b.makerOf(value), place)) b.initialise(place.local, value);
    else b.assign(place.local, value);
    return;
  }
  // The old value gets a local so that it is released after the new one is in place.
  const old = place.layout.isManaged ? b.newTemporary(place.layout) : null;
  b.emit("replace", [mutate(place), consume(value)], old);
}

/** A call that unwinds sets its C result all the same, and a `defer` may still read the variable. */
function canOverwrite(maker: Instruction | null, { layout }: Place): boolean {
  if (!maker || layout.isManaged || layout.representation === "inline") return false;
  const { operation } = maker;
  return typeof operation === "string" && (isPure(operation) || isChecked(operation));
}

export function fieldOf(b: Builder, record: Value, variant: number, index: number): Place {
  const of = record.layout;
  const { fields } = nth(shapeOf(b.db, of.type), variant);
  const isSoleContent =
    of.representation !== "box" &&
    fields.every((field, other) => other === index || !field.layout.isManaged);
  const step: Projection = { kind: "field", of, variant, index, isSoleContent };
  return project(asPlace(b, record), step, nth(fields, index).layout);
}

export function elementOf(b: Builder, list: Value, index: Value): Place {
  const layout = contentOf(b.db, list.layout);
  return project(asPlace(b, list), { kind: "element", index, layout }, layout);
}

export function payloadOf(holder: Place, layout: Layout): Place {
  return project(holder, { kind: "payload", layout }, layout);
}

export function asPlace(b: Builder, value: Value): Place {
  return value.kind === "place" ? value : b.materialise(value);
}

/** An Int that a place or a loop can go on referring to. */
export function fixedIndex(b: Builder, index: Value): Value {
  return index.kind === "place" && !isWholeLocal(index) ? b.materialise(index) : frozen(b, index);
}

function project(base: Place, step: Projection, layout: Layout): Place {
  const isShared = base.isShared || base.layout.isShared;
  return { kind: "place", layout, local: base.local, path: [...base.path, step], isShared };
}

function unshared(b: Builder, place: Place): Place {
  const { representation, isShared } = place.layout;
  if (representation === "list" || (representation === "box" && !isShared)) {
    b.emit("unshare", [mutate(place)]);
  }
  return place;
}

function checkedIndex(b: Builder, list: Place, index: Value): Value {
  b.emit("check_index", [borrow(list), borrow(index)], null, unwindTarget(b));
  return index;
}

function positionInMap(b: Builder, map: Place, key: Value): Value {
  const positionOf = targetOf(b.db, known.mapPositionOf, map.layout.type.args);
  return b.current ? emitCall(b, positionOf, [map, key]) : b.scalar(INT, 0n);
}

/** Each container on the way goes through `enter` before it is looked into. */
function valueInMap(
  b: Builder,
  map: Place,
  position: Value,
  enter: (container: Place) => Place,
): Place {
  const entries = fieldOf(b, enter(map), 0, MAP_ENTRIES);
  const slot = elementOf(b, enter(entries), position);
  const entry = fieldOf(b, enter(slot), SOME, 0);
  return fieldOf(b, enter(entry), 0, ENTRY_VALUE);
}
