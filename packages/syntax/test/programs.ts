// Random programs that are valid by construction, and untidy in every way that the language allows.

import fc from "fast-check";

export const untidyProgram: fc.Arbitrary<string> = fc
  .gen()
  .map((generate) => new Writer((count) => generate(fc.nat, count - 1)).file());

export class Writer {
  private comments = 0;

  /** `below(n)` is a number from 0 to n - 1. Shrinking makes it 0, so choices start simple. */
  constructor(private readonly below: (count: number) => number) {}

  file(): string {
    return `${this.lines("", () => this.declaration()).slice(1)}${this.pick("\n", "", "\n// end\n")}`;
  }

  private pick<Value>(...values: Value[]): Value {
    return values[this.below(values.length)];
  }

  private choose(...writers: (() => string)[]): string {
    return this.pick(...writers)();
  }

  private rarely(write: () => string): string {
    return this.below(6) === 5 ? write() : "";
  }

  private several(most: number, write: () => string, least = 1): string[] {
    return Array.from({ length: least + this.below(most - least + 1) }, write);
  }

  private comment(): string {
    return `// note ${++this.comments}`;
  }

  /** The end of a line, up to the next one's first token. */
  private lineBreak(indent: string): string {
    const trailing = this.rarely(() => `  ${this.comment()}`);
    const own = this.rarely(() => `${this.pick(indent, "", `${indent}      `)}${this.comment()}\n`);
    return `${trailing}\n${this.rarely(() => "\n\n")}${own}${indent}`;
  }

  private lines(indent: string, write: (indent: string) => string): string {
    return this.several(3, () => this.lineBreak(indent) + write(indent))
      .join("")
      .replace(/^(?!\n)/, indent === "" ? "\n" : "");
  }

  private indented(indent: string, write: (indent: string) => string): string {
    return this.lines(indent + this.pick("    ", "  "), write);
  }

  private list(brackets: string, indent: string, write: (indent: string) => string, least = 0) {
    const inner = `${indent}   `;
    if (this.below(3) < 2) {
      const items = this.several(3, () => write(indent), least);
      return brackets[0] + items.join(this.pick(", ", ",", " , ")) + brackets[1];
    }
    const items = this.several(3, () => this.lineBreak(inner) + write(inner), least);
    const comma = items.length > 0 ? this.pick("", ",") : "";
    return brackets[0] + items.join(",") + comma + this.lineBreak(indent) + brackets[1];
  }

  private name(): string {
    return this.pick("a", "total", "größe", "a_rather_long_name_that_takes_much_of_a_line");
  }

  private declaration(): string {
    return this.choose(
      () => this.function(""),
      () => `use async.task.${this.list("{}", "", () => this.pick("a", "b as c"), 1)}`,
      () => `pub let LIMIT : ${this.type(1)}= ${this.operation("", 2)}`,
      () => `type Id<T>=${this.type(2)}`,
      () =>
        `@json(case: "camel") pub struct User<T:Hash+Show=Int>:${this.indented("", (i) => this.field(i))}`,
      () =>
        `enum Shape:${this.indented("", (i) => `rect${this.list("()", i, () => this.type(1))}`)}`,
      () => `trait Ord:Eq+Show:${this.indented("", () => `fn or(var self)->${this.type(1)}`)}`,
      () => `impl<T>From<T>for (A,B):${this.indented("", (indent) => this.function(indent))}`,
      () => `test "it works"(n:Int)${this.block("", 2)}`,
    );
  }

  private field(indent: string): string {
    const value = this.rarely(() => ` = ${this.operand(indent, 1)}`);
    return `priv id:${this.type(1)}${value}${this.rarely(() => ` where ${this.operation(indent, 1)}`)}`;
  }

  private function(indent: string): string {
    const parameters = this.list(
      "()",
      indent,
      () => `${this.pick("", "var ")}${this.name()}: ${this.type(1)}`,
    );
    return `${this.pick("", "pub async ")}fn run${parameters}${this.rarely(() => `->${this.type(2)}`)}${this.block(indent, 3)}`;
  }

  private type(depth: number): string {
    if (depth === 0) return this.pick("Int", "models.User", "dyn Show", "(Int)", "()");
    const inner = () => this.type(depth - 1);
    return this.choose(
      inner,
      () => `Map<${inner()},${inner()}>`,
      () => `(${inner()}, ${inner()})`,
      () => `async fn(var ${inner()})->${inner()}`,
    );
  }

  private pattern(indent: string, depth: number): string {
    if (depth === 0) return this.pick("x", "_", "-1..=9", "10..", '"a"', "Shape.empty", "(y)");
    const inner = (at = indent) => this.pattern(at, depth - 1);
    return this.choose(
      inner,
      () => `some${this.list("()", indent, inner)}`,
      () => this.list("()", indent, inner),
      () => `User{id,name:${inner()},..}`,
      () => `[${inner()},..rest]`,
      () => `(${inner()}|${inner()}) | ${inner()}`,
    );
  }

  private block(indent: string, depth: number): string {
    if (this.below(4) === 3) return `: ${this.simpleStatement(indent, depth - 1)}`;
    return `:${this.indented(indent, (inner) => this.statement(inner, depth - 1))}`;
  }

  private simpleStatement(indent: string, depth: number): string {
    const prefix = this.pick("", "return ", "fail ", "total+=", "bits >>= ", "defer total=");
    return prefix + this.operation(indent, depth);
  }

  private statement(indent: string, depth: number): string {
    if (depth <= 0) return this.simpleStatement(indent, 0);
    return this.choose(
      () => this.simpleStatement(indent, depth),
      () => `let ${this.pattern(indent, 1)} = ${this.tail(indent, depth)}`,
      () => this.tail(indent, depth),
      () => `while ${this.operation(indent, 1)}${this.block(indent, depth)}`,
      () => `for (key,value) in ${this.operation(indent, 1)}${this.block(indent, depth)}`,
      () => `defer${this.block(indent, depth)}`,
      () => `${this.operand(indent, 1)}${this.lineBreak(`${indent}  `)}.map(f)`,
      () => `a +${this.lineBreak(`${indent}  `)}${this.operand(`${indent}  `, 1)}`,
    );
  }

  /** An expression that may end with an indented block. */
  private tail(indent: string, depth: number): string {
    const block = () => this.block(indent, depth);
    const arm = (inner: string) =>
      `${this.pattern(inner, 1)}${this.rarely(() => " if ready")} =>${this.choose(
        () => ` ${this.operation(inner, depth - 1)}`,
        () => this.indented(inner, (body) => this.statement(body, depth - 1)),
      )}`;
    return this.choose(
      () => this.operation(indent, depth),
      () => `if let ${this.pattern(indent, 0)} = ${this.operation(indent, 1)}${block()}`,
      () =>
        `if a${block()}${this.lineBreak(indent)}else if b${block()}${this.lineBreak(indent)}else${block()}`,
      () => `match ${this.operation(indent, 0)}:${this.indented(indent, arm)}`,
      () => `async fn(var x:Int,(y,z))${block()}`,
    );
  }

  private operation(indent: string, depth: number): string {
    const operand = () => this.pick("", "", "-", "await ") + this.operand(indent, depth);
    const sum = () => this.several(3, operand).join(this.pick(" + ", "*", " >> ", " | "));
    return this.choose(
      operand,
      sum,
      () => operand() + this.pick("==", " >= ", " > ", " not in ", "..") + operand(),
      () => `not ${operand()} and ${operand()} or a`,
    );
  }

  private operand(indent: string, depth: number): string {
    if (depth <= 0) {
      return this.choose(
        () => this.name(),
        () =>
          this.pick("1_000", "0.5", "true", "self.pair.0.1", '"{a + 1:>4} {{ {"b"}"', "[1,2,3]"),
        () => `"""\n${indent}  one {a}\n\n${indent}     \n${indent}  """`,
        () => 'r"""one\n two"""',
      );
    }
    const item = (at: string) =>
      this.choose(
        () => this.operation(at, this.below(depth)),
        () => `fn(x) => ${this.operand(at, depth - 1)}`,
        () => `if ${this.name()}: ${this.operand(at, depth - 1)} else: ${this.name()}`,
      );
    const call = () => this.list("()", indent, (at) => this.pick("", "limit:", "var ") + item(at));
    return this.choose(
      () => this.operand(indent, 0),
      () =>
        this.name() +
        this.several(2, () => `.${this.name()}${call()}${this.pick("", "?")}`).join(""),
      () => `decode<${this.type(1)}>${call()}`,
      () => `each(a, ${this.tail(indent, depth - 1)}${this.lineBreak(indent)})`,
      () =>
        `each(${this.lineBreak(`${indent} `)}${this.tail(`${indent} `, depth - 1)},${this.lineBreak(`${indent} `)}b)`,
      () => this.list(this.pick("()", "[]"), indent, item),
      () => this.list("{}", indent, (at) => `"key":${item(at)}`),
      () =>
        `User${this.list("{}", indent, (at) =>
          this.choose(
            () => "id",
            () => `name :${item(at)}`,
          ),
        )}`,
      () => `rows[${item(indent)}]`,
    );
  }
}
