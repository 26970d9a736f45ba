// Random programs that alias and overwrite heap values in every way the language allows. Each piece
// is made twice over: as source, and as a JavaScript function that copies every value it reads,
// which is what the language promises that a program cannot tell apart from counting references.

import { ExpressionGenerator, few, Jump } from "./random-expressions.ts";

const PRELUDE = `
struct Node:
    name: String
    items: List<String>
    next: Option<Node>

fn short(text: String) -> String:
    if text.len() > 9: text.slice(text.len() - 5, text.len()) else: text

fn few(items: List<String>) -> List<String>:
    if items.len() > 4: items.slice(items.len() - 2, items.len()) else: items

fn cut(node: Node) -> Node:
    Node { ..node, next: none }

fn with(items: List<String>, item: String) -> List<String>:
    var more = items
    more.push(item)
    more

fn exchange<T>(var place: T, value: T) -> T:
    let old = place
    place = value
    old

fn attempt(text: String) -> Result<String, String>:
    if text.len() % 4 == 0: fail text
    text
`;

const TYPES = ["text", "list", "node"];
function show(value) {
  if (typeof value === "string") return `"${value}"`;
  if (Array.isArray(value)) return `[${value.map(show).join(", ")}]`;
  const next = value.next ? `some(${show(value.next)})` : "none";
  return `Node { name: ${show(value.name)}, items: ${show(value.items)}, next: ${next} }`;
}

/** A program of `count` functions, and the output that it must print. */
export function randomProgram(seed, count) {
  const generator = new Generator(seed);
  const functions = Array.from({ length: count }, (_, index) => generator.function(`f${index}`));
  const calls = functions.map((_, index) => `    print(f${index}("a{1}", ["b{2}"]))\n`);
  const source = `${PRELUDE}\n${functions.map((each) => each.source).join("\n")}\nfn main():\n${calls.join("")}`;
  return { source, stdout: functions.map((each) => each.run()).join("") };
}

class Generator extends ExpressionGenerator {
  function(name) {
    this.variables = [];
    const [text, list] = [this.declare("text", false), this.declare("list", false)];
    const locals = TYPES.map((type) => this.binding(type, true, 1));
    const body = this.block(2, 8, locals);
    const result = `    ${text}\n`;
    return {
      source: `fn ${name}(${text}: String, ${list}: List<String>) -> Result<String, String>:\n${indent(body.source)}${result}`,
      run() {
        const state = { output: "", values: { [text]: "a1", [list]: ["b2"] } };
        let outcome = 'ok("a1")';
        try {
          body.run(state);
        } catch (jump) {
          if (!(jump instanceof Jump)) throw jump;
          outcome = `${jump.kind}(${show(jump.value)})`;
        }
        return `${state.output}${outcome}\n`;
      },
    };
  }

  block(depth, length, first = []) {
    const rest = this.scoped({}, () => Array.from({ length }, () => this.statement(depth)));
    const statements = [...first, ...rest];
    return {
      source: statements.map((each) => each.source).join(""),
      run(state) {
        const deferred = [];
        try {
          for (const each of statements) each.run(state, deferred);
        } finally {
          for (const each of deferred.reverse()) each.run(state);
        }
      },
    };
  }

  binding(type, isMutable, depth) {
    const value = this.expression(type, depth);
    const name = this.declare(type, isMutable);
    return {
      source: `${isMutable ? "var" : "let"} ${name} = ${value.source}\n`,
      run: (state) => Object.assign(state.values, { [name]: value.run(state) }),
    };
  }

  statement(depth) {
    const type = this.pick(TYPES);
    const change = (target, valueType, spell, combine) => () => {
      const [place, value] = [this.place(target, true), this.expression(valueType, 2)];
      return {
        source: `${spell(place.source, value.source)}\n`,
        run(state) {
          const operand = value.run(state);
          place.set(state, combine(place.run(state), operand));
        },
      };
    };
    const print = () => {
      const value = this.expression(type, 2);
      return {
        source: `print([${value.source}])\n`,
        run(state) {
          const shown = show([value.run(state)]);
          state.output += `${shown}\n`;
        },
      };
    };
    return this.pick([
      print,
      print,
      () => this.binding(type, this.below(2) === 0, 2),
      change(
        type,
        type,
        (place, value) => `${place} = ${value}`,
        (_, value) => value,
      ),
      change(
        "text",
        "text",
        (place, value) => `${place} += ${value}`,
        (old, more) => old + more,
      ),
      change(
        "list",
        "text",
        (place, value) => `${place}.push(${value})`,
        (old, item) => [...old, item],
      ),
      change(
        "list",
        "list",
        (place, value) => `${place}.extend(${value})`,
        (old, more) => [...old, ...more],
      ),
      change(
        "node",
        "node",
        (place, value) => `${place}.next = some(cut(${value}))`,
        (old, next) => ({ ...old, next: { ...next, next: null } }),
      ),
      depth > 0 && (() => this.conditional(depth)),
      depth > 0 && (() => this.loop(depth)),
      depth > 0 && (() => this.unwrapping(depth)),
      depth > 0 && (() => this.deferral(depth)),
      this.isInLoop && (() => this.jump()),
    ])();
  }

  conditional(depth) {
    const test = this.condition(1);
    const [yes, no] = [this.block(depth - 1, 2), this.block(depth - 1, 1)];
    return {
      source: `if ${test.source}:\n${indent(yes.source)}else:\n${indent(no.source)}`,
      run: (state) => (test.run(state) ? yes : no).run(state),
    };
  }

  loop(depth) {
    const list = this.expression("list", 1);
    return this.scoped({ isInLoop: true }, () => {
      const name = this.declare("text", false);
      const body = this.block(depth - 1, 3);
      return {
        source: `for ${name} in few(${list.source}):\n${indent(body.source)}`,
        run(state) {
          for (const item of few(list.run(state))) {
            state.values[name] = item;
            try {
              body.run(state);
            } catch (jump) {
              if (jump.kind === "break") break;
              if (jump.kind !== "continue") throw jump;
            }
          }
        },
      };
    });
  }

  unwrapping(depth) {
    const node = this.place("node", false);
    return this.scoped({}, () => {
      const [name, items] = [this.declare("text", false), this.declare("list", false)];
      const [guard, body] = [this.condition(1), this.block(depth - 1, 2)];
      const arm = `some(Node { name: ${name}, items: ${items}, .. }) if ${guard.source} =>\n${indent(body.source)}`;
      return {
        source: `match ${node.source}.next:\n${indent(`${arm}_ => print("other")\n`)}`,
        run(state) {
          const { next } = node.run(state);
          if (next) Object.assign(state.values, { [name]: next.name, [items]: next.items });
          if (next && guard.run(state)) body.run(state);
          else state.output += "other\n";
        },
      };
    });
  }

  deferral(depth) {
    const body = this.scoped({ isInLoop: false, canLeave: false }, () => this.block(depth - 1, 2));
    return { source: `defer:\n${indent(body.source)}`, run: (_, deferred) => deferred.push(body) };
  }

  jump() {
    const [test, kind] = [this.condition(1), this.pick(["break", "continue"])];
    return {
      source: `if ${test.source}: ${kind}\n`,
      run(state) {
        if (test.run(state)) throw new Jump(kind);
      },
    };
  }
}

function indent(lines) {
  return lines.replace(/^(?=.)/gm, "    ");
}
