import {
  canCompare,
  canShow,
  Exit,
  elementOf,
  fieldsOf,
  insert,
  read,
  type Step,
  show,
  TYPES,
  write,
} from "./model.ts";
import {
  type Code,
  combine,
  type Routine,
  type Scope,
  type Variables,
  withVariables,
} from "./scope.ts";

const MAP = "Map<String, List<String>>";
const KEYS = ["a", "b"];

/** A variable or a part of one. `locate` evaluates its indices, and touches nothing. */
export interface Place {
  text: string;
  root: string;
  type: string;
  locate(variables: Variables, machine): Step[];
}

export function findPlace(
  scope: Scope,
  depth: number,
  accepts: (type: string) => boolean,
  mustBeMutable = true,
): Place | null {
  const { random } = scope;
  const roots = scope.variables.filter((variable) => variable.isMutable || !mustBeMutable);
  for (let attempt = 0; attempt < 8 && roots.length > 0; attempt++) {
    const { name, type } = random.pick(roots);
    let place: Place | null = { text: name, root: name, type, locate: () => [] };
    while (place && !(accepts(place.type) && random.below(4) > 0))
      place = deepen(scope, depth, place);
    if (place) return place;
  }
  return null;
}

function deepen(scope: Scope, depth: number, outer: Place): Place | null {
  const { random } = scope;
  const extend = (text: string, type: string, step: (variables, machine) => Step): Place => ({
    text: outer.text + text,
    root: outer.root,
    type,
    locate: (variables, machine) => [...outer.locate(variables, machine), step(variables, machine)],
  });
  const element = elementOf(outer.type);
  if (element) {
    const index = () =>
      combine("first(0, $)", [expression(scope, random.pick(TYPES), 0, true)], () => 0);
    const chosen = depth > 0 && random.below(4) === 0 ? index() : { text: "0", run: () => 0 };
    return extend(`[${chosen.text}]`, element, (...state) => ({ index: chosen.run(...state) }));
  }
  if (outer.type === MAP) return extend('["a"]', "List<String>", () => ({ key: "a" }));
  const fields = fieldsOf(outer.type);
  if (fields.length === 0) return null;
  const [field, type] = random.pick(fields);
  return extend(`.${field}`, type, () => ({ field }));
}

/** Evaluates the indices, then the arguments, and only then changes the place. */
export function change(
  place: Place,
  template: string,
  parts: Code[],
  update: (old, values) => [kept: unknown, result?: unknown],
): Code {
  const args = combine(template.replace("@", place.text), parts, (values) => values);
  return {
    text: args.text,
    run(variables, machine) {
      const path = place.locate(variables, machine);
      const values = args.run(variables, machine);
      let result: unknown;
      const root = write(variables[place.root], path, (old) => {
        const [kept, given] = update(old, values);
        result = given;
        return kept;
      });
      variables[place.root] = machine.keep(root);
      return result;
    },
  };
}

/** `needsType` is for a spot that gives no hint, where `none` or `[]` would be ambiguous. */
export function expression(scope: Scope, type: string, depth: number, needsType = false): Code {
  const { random } = scope;
  const part = (inner: string) => expression(scope, inner, depth - 1);
  const named = () => {
    const place = findPlace(scope, depth - 1, (each) => each === type, false);
    return (
      place && {
        text: place.text,
        run(variables, machine) {
          const root = variables[place.root];
          return read(root, place.locate(variables, machine));
        },
      }
    );
  };
  const built = () => {
    const { text, run } = construct(scope, type, depth);
    return {
      text: needsType || type === "dyn Show" ? `first<${type}, Int>(${text}, 0)` : text,
      run,
    };
  };
  const exchanged = () => {
    const place = findPlace(scope, depth - 1, (each) => each === type);
    return (
      place &&
      change(place, "exchange(var @, $)", [expression(scope, type, depth - 1)], (old, [value]) => [
        value,
        old,
      ])
    );
  };
  if (depth <= 0)
    return random.choose([
      named,
      named,
      named,
      built,
      () => depth === 0 && random.below(2) === 0 && exchanged(),
    ]);
  const typed = (inner: string) => expression(scope, inner, depth - 1, true);
  return random.choose([
    named,
    built,
    built,
    exchanged,
    () => operation(scope, type, depth),
    () => operation(scope, type, depth),
    () => combine("first($, $)", [typed(type), typed(random.pick(TYPES))], ([kept]) => kept),
    () =>
      canShow(type) &&
      combine("loud($)", [typed(type)], ([value], machine) => {
        machine.print(show(type, value));
        return value;
      }),
    () => scope.canAwait && combine("(await pause($))", [typed(type)], ([value]) => value),
    () => {
      const [test, yes, no] = [part("Bool"), typed(type), typed(type)];
      return {
        text: `(if ${test.text}: ${yes.text} else: ${no.text})`,
        run: (...state) => (test.run(...state) ? yes : no).run(...state),
      };
    },
    () => {
      const routines = scope.routines.filter((routine) => routine.returnType === type);
      return routines.length > 0 && call(scope, random.pick(routines), depth);
    },
  ]);
}

export function call(scope: Scope, routine: Routine, depth: number): Code | null {
  const { random } = scope;
  const { name, parameters, isAsync, returnType } = routine;
  if (isAsync && !scope.canAwait) return null;
  const changed = parameters.find((parameter) => parameter.isMutable);
  const place = changed && findPlace(scope, depth - 1, (type) => type === changed.type);
  if (changed && !place) return null;
  const args = parameters.map((parameter) =>
    place && parameter === changed
      ? { text: `var ${place.text}`, run: place.locate }
      : expression(scope, parameter.type, depth - 1),
  );
  const direct = `${name}(${args.map((argument) => argument.text).join(", ")})`;
  const isSpawned = scope.canAwait && !changed && random.below(4) === 0;
  const started = isSpawned
    ? `(await (spawn ${direct}).join())`
    : isAsync
      ? `(await ${direct})`
      : direct;
  const fallback =
    scope.returnType && random.below(2) === 0 ? null : expression(scope, returnType, -1);
  return {
    text: fallback ? `${started}.or(${fallback.text})` : `${started}?`,
    run(variables, machine) {
      const inner = Object.fromEntries(
        parameters.map(({ name }, index) => [name, args[index].run(variables, machine)]),
      );
      const path = changed && inner[changed.name];
      if (place) inner[changed.name] = read(variables[place.root], path);
      let outcome: unknown;
      try {
        outcome = routine.call(inner, machine);
      } catch (exit) {
        outcome = exit;
      }
      if (place)
        variables[place.root] = write(variables[place.root], path, () => inner[changed.name]);
      const isHandled =
        fallback &&
        !(outcome instanceof Error) &&
        (!(outcome instanceof Exit) || outcome.kind === "fail");
      const otherwise = isHandled && fallback.run(variables, machine);
      if (!(outcome instanceof Exit || outcome instanceof Error)) return outcome;
      if (isHandled) return otherwise;
      throw outcome;
    },
  };
}

function construct(scope: Scope, type: string, depth: number): Code {
  const { random } = scope;
  const part = (inner: string) => expression(scope, inner, depth - 1);
  const constant = (text: string, value): Code => ({ text, run: () => value });
  const element = elementOf(type);
  if (element) {
    const parts = [part(element), ...random.several(2, () => part(element))];
    return random.below(30) === 0
      ? constant("[]", [])
      : combine(`[${parts.map(() => "$").join(", ")}]`, parts, (values) => values);
  }
  const number = random.below(10);
  switch (type) {
    case "Int":
      return constant(`${number}`, number);
    case "Bool":
      return constant(`${number < 5}`, number < 5);
    case "String": {
      // A literal is static, so only a computed string shows a wrong count.
      const word = random.pick(["", "a", "b", "tea"]);
      return number < 3
        ? constant(`"${word}"`, word)
        : constant(`"${word}{${number}}"`, word + number);
    }
    case "Item":
      if (depth > 0 && number < 4)
        return combine("Item { ..$, name: $ }", [part(type), part("String")], ([base, name]) => ({
          ...base,
          name,
        }));
      return combine(
        "Item { tags: $, count: $, name: $ }",
        ["List<String>", "Int", "String"].map(part),
        ([tags, count, name]) => ({ count, name, tags }),
      );
    case "Tree":
      return depth < 0
        ? constant("Tree.leaf", null)
        : combine("Tree.node($, $, $)", [type, "String", type].map(part), (values) => values);
    case "Option<String>":
      return number < 3
        ? constant("none", null)
        : combine("some($)", [part("String")], ([value]) => value);
    case "(String, Item)":
      return combine("($, $)", [part("String"), part("Item")], (values) => values);
    case MAP:
      return combine(
        `{"a": $, "${KEYS[number % 2]}": $}`,
        [part("List<String>"), part("List<String>")],
        ([a, b]) => insert([["a", a]], KEYS[number % 2], b),
      );
    case "dyn Show": {
      const held = random.pick(["Int", "String", "Item", "Tree", "List<String>"]);
      return combine("$", [expression(scope, held, depth - 1, true)], ([value]) => ({
        type: held,
        held: value,
      }));
    }
    case "Shared<String>":
      return combine("Shared.new($)", [part("String")], ([text]) => ({ text }));
    default:
      return closure(scope, depth);
  }
}

function closure(scope: Scope, depth: number): Code {
  const parameter = scope.random.variable("String");
  const variables = scope.variables.map((variable) => ({ ...variable, isMutable: false }));
  const inside = withVariables(
    { ...scope, variables, returnType: null, canAwait: false },
    parameter,
  );
  const body = expression(inside, "String", depth - 1);
  return {
    text: `(fn(${parameter.name}: String) => ${body.text})`,
    run(outer, machine) {
      const captured = { ...outer };
      return (argument) => body.run({ ...captured, [parameter.name]: argument }, machine);
    },
  };
}

function operation(scope: Scope, type: string, depth: number): Code | null {
  const { random } = scope;
  const apply = (template: string, types: string[], compute) => () =>
    combine(
      template,
      types.map((inner) => expression(scope, inner, depth - 1, true)),
      (values) => compute(...values),
    );
  const logical = (operator: string) => () => {
    const [left, right] = [expression(scope, type, depth - 1), expression(scope, type, depth - 1)];
    const run = (...state) =>
      left.run(...state) === (operator === "or") ? operator === "or" : right.run(...state);
    return { text: `(${left.text} ${operator} ${right.text})`, run };
  };
  const [shown, compared] = [
    random.pick(TYPES.filter(canShow)),
    random.pick(TYPES.filter(canCompare)),
  ];
  const element = elementOf(type);
  if (element) return apply("with($, $)", [type, element], (items, item) => [...items, item])();
  const options = {
    Int: [
      apply("(($ * $ + 1) % 100)", [type, type], (a, b) => (a * b + 1) % 100),
      apply("($.len() % 100)", ["String"], (text) => text.length % 100),
    ],
    Bool: [
      logical("and"),
      logical("or"),
      apply("($ < $)", ["Int", "Int"], (a, b) => a < b),
      apply("($ == $)", [compared, compared], (a, b) => show(compared, a) === show(compared, b)),
      apply("($ in $)", ["String", "List<String>"], (text, list) => list.includes(text)),
    ],
    String: [
      apply("($ + $)", [type, type], (a, b) => a + b),
      apply("$($)", ["fn(String) -> String", type], (step, text) => step(text)),
      apply("$.or($)", ["Option<String>", type], (option, text) => option ?? text),
      apply('$.join("")', ["List<String>"], (list) => list.join("")),
      apply("$.to_string().len().to_string()", [shown], (value) => `${show(shown, value).length}`),
      apply("$.get()", ["Shared<String>"], (cell) => cell.text),
    ],
    "Option<String>": [
      apply("$.last()", ["List<String>"], (list) => list.at(-1) ?? null),
      () => {
        const place = findPlace(scope, depth - 1, (each) => each === "List<String>");
        return (
          place && change(place, "@.pop()", [], (list) => [list.slice(0, -1), list.at(-1) ?? null])
        );
      },
    ],
  }[type];
  return options ? random.pick(options)() : null;
}
