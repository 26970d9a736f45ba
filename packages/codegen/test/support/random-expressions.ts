// Random places and expressions, each as `source` and as a `run` that says what it must give.

const SPELLINGS = { text: "String", list: "List<String>", node: "Node" };

const short = (text) => (text.length > 9 ? text.slice(-5) : text);
export const few = (items) => (items.length > 4 ? items.slice(-2) : items);

export class Jump {
  constructor(kind, value) {
    Object.assign(this, { kind, value });
  }
}

export class ExpressionGenerator {
  variables = [];
  names = 0;
  isInLoop = false;
  /** False inside a `defer` or a closure, which nothing may jump out of. */
  canLeave = true;

  constructor(seed) {
    this.state = seed;
  }

  below(limit) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  pick(choices) {
    const allowed = choices.filter(Boolean);
    return allowed[this.below(allowed.length)];
  }

  declare(type, isMutable) {
    const variable = { name: `v${this.names++}`, type, isMutable };
    this.variables.push(variable);
    return variable.name;
  }

  scoped(changes, generate) {
    const { variables, isInLoop, canLeave } = this;
    Object.assign(this, { variables: [...variables] }, changes);
    const result = generate();
    Object.assign(this, { variables, isInLoop, canLeave });
    return result;
  }

  condition(depth) {
    const [left, right] = [this.expression("text", depth), this.expression("text", depth)];
    return {
      source: `${left.source} < ${right.source}`,
      run: (state) => left.run(state) < right.run(state),
    };
  }

  /** Null when no variable in scope will do. No list is ever empty, so `[0]` is always there. */
  place(type, isWritten) {
    const usable = this.variables.filter((each) => each.isMutable || !isWritten);
    const { name } = this.pick(usable.filter((each) => each.type === type)) ?? {};
    const part = (of, suffix, key, replace) => {
      const whole = this.place(of, isWritten);
      return (
        whole && {
          source: whole.source + suffix,
          run: (state) => whole.run(state)[key],
          set: (state, value) => whole.set(state, replace(whole.run(state), value)),
        }
      );
    };
    const field = (key) =>
      part("node", `.${key}`, key, (node, value) => ({ ...node, [key]: value }));
    const variable = name && {
      source: name,
      run: (state) => state.values[name],
      set: (state, value) => Object.assign(state.values, { [name]: value }),
    };
    return this.pick([
      variable,
      variable,
      type === "list" && field("items"),
      type === "text" && field("name"),
      type === "text" && part("list", "[0]", 0, (items, item) => items.with(0, item)),
    ]);
  }

  expression(type, depth) {
    const place = this.place(type, false);
    if (place && (depth <= 0 || this.below(3) === 0)) return place;
    const of = (types, spell, compute) => () => {
      const parts = types.map((each) => this.expression(each, depth - 1));
      return {
        source: spell(...parts.map((part) => part.source)),
        run: (state) => compute(...parts.map((part) => part.run(state))),
      };
    };
    const number = this.below(100);
    const forms = {
      text: [
        of(
          [],
          () => `"w{${number}}"`,
          () => `w${number}`,
        ),
        of(
          ["text", "text"],
          (a, b) => `short(${a} + ${b})`,
          (a, b) => short(a + b),
        ),
        of(
          ["text", "text"],
          (a, b) => `short("{${a}}-{${b}}")`,
          (a, b) => short(`${a}-${b}`),
        ),
        of(
          ["list"],
          (items) => `${items}[0]`,
          (items) => items[0],
        ),
        of(
          ["node"],
          (node) => `${node}.name`,
          (node) => node.name,
        ),
        this.canLeave &&
          this.below(4) === 0 &&
          of(["text"], (text) => `attempt(${text})?`, attempt),
      ],
      list: [
        of(
          ["text", "text"],
          (a, b) => `[${a}, ${b}]`,
          (a, b) => [a, b],
        ),
        of(
          ["list", "text"],
          (items, item) => `few(with(${items}, ${item}))`,
          (items, item) => few([...items, item]),
        ),
        of(
          ["node"],
          (node) => `${node}.items`,
          (node) => node.items,
        ),
      ],
      node: [
        of(
          ["list", "text"],
          (items, name) => `(Node { items: ${items}, name: ${name}, next: none })`,
          (items, name) => ({ items, name, next: null }),
        ),
        depth > 0 &&
          of(
            ["node", "node"],
            (node, other) => `${node}.next.or(${other})`,
            (node, other) => node.next ?? other,
          ),
      ],
    };
    const general =
      depth > 0 ? [() => this.choice(type, depth), () => this.closure(type, depth)] : [];
    const exchange = depth > 0 && this.place(type, true) && (() => this.exchange(type, depth));
    return this.pick([...forms[type], ...general, exchange, exchange])();
  }

  choice(type, depth) {
    const test = this.condition(depth - 1);
    const [yes, no] = [this.expression(type, depth - 1), this.expression(type, depth - 1)];
    return {
      source: `(if ${test.source}: ${yes.source} else: ${no.source})`,
      run: (state) => (test.run(state) ? yes : no).run(state),
    };
  }

  closure(type, depth) {
    const argument = this.expression(type, depth - 1);
    const variables = this.variables.map((each) => ({ ...each, isMutable: false }));
    return this.scoped({ variables, canLeave: false }, () => {
      const name = this.declare(type, false);
      const body = this.expression(type, depth - 1);
      return {
        source: `(fn(${name}: ${SPELLINGS[type]}) => ${body.source})(${argument.source})`,
        run(state) {
          const captured = { ...state.values };
          return body.run({ values: { ...captured, [name]: argument.run(state) } });
        },
      };
    });
  }

  exchange(type, depth) {
    const [place, value] = [this.place(type, true), this.expression(type, depth - 1)];
    return {
      source: `exchange(var ${place.source}, ${value.source})`,
      run(state) {
        const operand = value.run(state);
        const old = place.run(state);
        place.set(state, operand);
        return old;
      },
    };
  }
}

function attempt(text) {
  if (text.length % 4 === 0) throw new Jump("err", text);
  return text;
}
