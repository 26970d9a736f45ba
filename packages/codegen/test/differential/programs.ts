/** Random well-typed programs, each with the output that the language's rules give it. */
import { call, change, expression, findPlace } from "./expressions.ts";
import { canShow, Exit, elementOf, insert, Machine, show, TYPES } from "./model.ts";
import {
  type Code,
  combine,
  Random,
  type Routine,
  type Scope,
  type Variable,
  withVariables,
} from "./scope.ts";

export interface Program {
  seed: number;
  /** Functions that need `HELPERS`. The one called `run_<seed>` starts the program. */
  source: string;
  stdout: string;
  status: number;
}

const PANIC_STATUS = 101;
const DEPTH = 2;

/** Null for a program whose values or output grow too large. */
export function generateProgram(seed: number): Program | null {
  const random = new Random(Math.imul(seed, 0x2545f491));
  const routines: Routine[] = [];
  const sources = [0, 1, 2].map((index) =>
    declare(random, routines, index, `routine_${seed}_${index}`),
  );
  const last = routines[2];
  const machine = new Machine();
  let status = 0;
  try {
    last.call({}, machine);
  } catch (exit) {
    if (!(exit instanceof Exit)) throw exit;
    if (exit.kind === "too big") return null;
    if (exit.kind === "panic") status = PANIC_STATUS;
  }

  const run = `async fn run_${seed}():\n    let _ = ${last.isAsync ? "await " : ""}${last.name}()\n`;
  return { seed, source: [...sources, run].join("\n\n"), stdout: machine.output, status };
}

function declare(random: Random, routines: Routine[], index: number, name: string): string {
  const parameters =
    index === 2 ? [] : random.several(3, () => random.variable(random.pick(TYPES)));
  if (parameters.length > 0 && random.below(2) === 0) random.pick(parameters).isMutable = true;
  const returnType = parameters.length > 0 ? random.pick(parameters).type : random.pick(TYPES);
  const isAsync = random.below(2) === 0;
  const scope = {
    random,
    variables: parameters,
    routines: [...routines],
    returnType,
    canAwait: isAsync,
    isInLoop: false,
  };
  const body = block(scope, DEPTH, 2 + 2 * index, (inner) => expression(inner, returnType, 1));

  routines.push({
    name,
    isAsync,
    parameters,
    returnType,
    call: (...state) => catching("return", () => body.run(...state)),
  });
  const list = parameters.map(
    (each) => `${each.isMutable ? "var " : ""}${each.name}: ${each.type}`,
  );
  return `${isAsync ? "async " : ""}fn ${name}(${list.join(", ")}) -> Result<${returnType}>:\n${body.text}`;
}

function catching(kind: string, run: () => unknown) {
  try {
    return run();
  } catch (exit) {
    if (exit instanceof Exit && exit.kind === kind) return exit.value;
    throw exit;
  }
}

interface Statement extends Code {
  declares?: Variable;
  isDeferred?: boolean;
}

/** Indented. It ends by printing some of what it can see, since a wrong value must show. */
function block(outer: Scope, depth: number, length: number, result?: (scope: Scope) => Code): Code {
  let scope = outer;
  const statements: Statement[] = [];
  for (let count = 0; count < length; count++) {
    const next = scope.variables.length < 3 ? declaration(scope, depth) : statement(scope, depth);
    statements.push(next);
    if (next.declares) scope = withVariables(scope, next.declares);
  }
  const visible = scope.variables.filter(
    ({ type }) => canShow(type) && scope.random.below(result ? 2 : 5) === 0,
  );
  statements.push(
    ...visible.map(({ name, type }) => printing(type, { text: name, run: (all) => all[name] })),
  );
  statements.push(result ? result(scope) : { text: "()", run: () => null });
  return {
    text: statements.map((each) => each.text.replace(/^/gm, "    ")).join("\n"),
    run(variables, machine) {
      const deferred: Statement[] = [];
      let value: unknown;
      let exit: unknown = null;
      try {
        for (const each of statements) {
          if (each.isDeferred) deferred.unshift(each);
          else value = each.run(variables, machine);
        }
      } catch (thrown) {
        exit = thrown;
      }
      for (const each of deferred) {
        try {
          each.run(variables, machine);
        } catch (thrown) {
          if (!(exit instanceof Exit && exit.kind === "too big")) exit = thrown;
        }
      }
      if (exit) throw exit;
      return value;
    },
  };
}

function printing(type: string, value: Code): Code {
  return combine("print($)", [value], ([shown], machine) => machine.print(show(type, shown)));
}

function declaration(scope: Scope, depth: number): Statement {
  const { random } = scope;
  const routine =
    scope.routines.length > 0 && random.below(3) === 0 ? random.pick(scope.routines) : null;
  const declares = random.variable(routine?.returnType ?? random.pick(TYPES), random.below(4) > 0);
  const value = (routine && call(scope, routine, 1)) ?? expression(scope, declares.type, depth);
  return {
    text: `${declares.isMutable ? "var" : "let"} ${declares.name}: ${declares.type} = ${value.text}`,
    declares,
    run: (variables, machine) =>
      Object.assign(variables, { [declares.name]: value.run(variables, machine) }),
  };
}

function statement(scope: Scope, depth: number): Statement {
  const { random } = scope;
  const value = (type: string) => expression(scope, type, random.below(DEPTH + 1));
  const changing = (accepts: (type: string) => boolean, make: (place) => Code) => () => {
    const place = findPlace(scope, 1, accepts);
    return place && make(place);
  };
  const isList = (type: string) => elementOf(type) !== undefined;
  const leaving = (text: string, parts: Code[], kind) => {
    const [test, exit] = [
      value("Bool"),
      combine(text, parts, ([given]) => {
        throw new Exit(kind, given);
      }),
    ];
    return {
      text: `if ${test.text}: ${exit.text}`,
      run: (...state) => test.run(...state) && exit.run(...state),
    };
  };
  const shown = random.pick(TYPES.filter(canShow));
  const jump = random.pick(["break", "continue"]);
  return random.choose([
    () => declaration(scope, depth),
    () => declaration(scope, depth),
    // Assigning to a map's key inserts, which is a case of its own.
    changing(
      () => true,
      (place) =>
        !place.text.endsWith('"]') &&
        change(place, "@ = $", [value(place.type)], (_, [next]) => [next]),
    ),
    changing(
      (type) => type === "String",
      (place) => change(place, "@ += $", [value("String")], (old, [more]) => [old + more]),
    ),
    changing(isList, (place) =>
      change(place, "@.push($)", [value(elementOf(place.type))], (old, [item]) => [[...old, item]]),
    ),
    changing(isList, (place) =>
      change(place, "@.extend($)", [value(place.type)], (old, [more]) => [[...old, ...more]]),
    ),
    changing(
      (type) => type.startsWith("Map"),
      (place) =>
        change(place, "@[$] = $", [value("String"), value("List<String>")], (old, [key, list]) => [
          insert(old, key, list),
        ]),
    ),
    () =>
      combine(
        "$.set($)",
        [expression(scope, "Shared<String>", 0, true), value("String")],
        ([cell, text]) => Object.assign(cell, { text }),
      ),
    () => printing(shown, expression(scope, shown, DEPTH, true)),
    () => scope.isInLoop && leaving(jump, [], jump),
    () =>
      scope.returnType && depth < DEPTH && leaving("return $", [value(scope.returnType)], "return"),
    () =>
      scope.returnType &&
      depth < DEPTH &&
      random.below(2) === 0 &&
      leaving("fail $", [value("String")], "fail"),
    () => depth > 0 && deferral(scope),
    () => depth > 0 && loop(scope, depth),
    () => depth > 0 && branching(scope, depth),
    () => depth > 0 && branching(scope, depth),
  ]);
}

function deferral(scope: Scope): Statement {
  const body = block({ ...scope, returnType: null, canAwait: false, isInLoop: false }, 0, 1);
  return { text: `defer:\n${body.text}`, run: body.run, isDeferred: true };
}

function loop(scope: Scope, depth: number): Code {
  const { random } = scope;
  const list = random.pick([null, ...TYPES.filter(elementOf)]);
  const item = random.variable(list ? elementOf(list) : "Int");
  const source = list ? expression(scope, list, 1, true) : { text: "0..3", run: () => [0, 1, 2] };
  const body = block({ ...withVariables(scope, item), isInLoop: true }, depth - 1, 2);
  return {
    text: `for ${item.name} in ${source.text}:\n${body.text}`,
    run: (variables, machine) =>
      catching("break", () => {
        for (const each of source.run(variables, machine)) {
          variables[item.name] = machine.keep(each);
          catching("continue", () => body.run(variables, machine));
        }
      }),
  };
}

/** For each type: patterns, the types that they bind, and the values if they match. */
const PATTERNS = {
  Bool: [["true", [], (flag) => flag && []]],
  "Option<String>": [["some($)", ["String"], (option) => option !== null && [option]]],
  "(String, Item)": [
    ["($, Item { tags: $, .. })", ["String", "List<String>"], (pair) => [pair[0], pair[1].tags]],
  ],
  "List<Item>": [
    ["[$]", ["Item"], (list) => list.length === 1 && list],
    ["[$, ..$]", ["Item", "List<Item>"], (list) => list.length > 0 && [list[0], list.slice(1)]],
  ],
  Tree: [
    ["node(node(_, $, _), _, $)", ["String", "Tree"], (tree) => tree?.[0] && [tree[0][1], tree[2]]],
    ["node($, $, _)", ["Tree", "String"], (tree) => tree?.slice(0, 2)],
  ],
};

function branching(scope: Scope, depth: number): Code {
  const { random } = scope;
  const type = random.pick(Object.keys(PATTERNS));
  const subject = expression(scope, type, random.below(2), true);
  const arms = [...PATTERNS[type], ["_", [], () => []]].map(([template, types, match]) => {
    const bound: Variable[] = types.map((each) => random.variable(each));
    const inner = withVariables(scope, ...bound);
    const guard = template !== "_" && random.below(3) === 0 ? expression(inner, "Bool", 1) : null;
    const body = block(inner, depth - 1, 1 + random.below(2));
    const names = bound.map(({ name }) => name);
    const pattern = template.replace(/\$/g, () => names.shift());
    return {
      text: `${pattern}${guard ? ` if ${guard.text}` : ""} =>\n${body.text}`,
      bound,
      match,
      guard,
      body,
    };
  });
  return {
    text: `match ${subject.text}:\n${arms.map((arm) => arm.text.replace(/^/gm, "    ")).join("\n")}`,
    run(variables, machine) {
      const value = subject.run(variables, machine);
      for (const { bound, match, guard, body } of arms) {
        const values = match(value);
        if (!values) continue;
        for (const [index, { name }] of bound.entries()) variables[name] = values[index];
        if (!guard || guard.run(variables, machine)) return body.run(variables, machine);
      }
    },
  };
}
