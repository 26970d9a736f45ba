import type { Span } from "@nexacore/syntax";
import type { Local } from "../hir/hir.ts";
import type { Resolver } from "../items/resolver.ts";
import type { Frame } from "./checker.ts";

/** How a local came to be, which decides what an error about changing it suggests. */
export type Origin =
  | { readonly kind: "let"; readonly keyword: number }
  | { readonly kind: "parameter" | "pattern" | "loop" | "earlier line" };

export interface Binding {
  readonly local: Local;
  readonly frame: Frame;
  readonly origin: Origin;
  readonly visibleFrom: number;
  /** Written as `id` in `User { id }`, where a new name needs the field's too. */
  isShorthand: boolean;
  isUsed: boolean;
  shadowed: Binding | undefined;
}

/** The named locals that are in scope. */
export class Scopes {
  /** Every binding so far, by its local's id. */
  readonly bindings = new Map<number, Binding>();
  private readonly visible = new Map<string, Binding>();
  private readonly stack: Binding[] = [];

  constructor(private readonly resolver: Resolver) {}

  find(name: string): Binding | undefined {
    return this.visible.get(name);
  }

  names(): Iterable<string> {
    return this.visible.keys();
  }

  add(local: Local, frame: Frame, origin: Origin, visibleFrom: number): Binding {
    const shadowed = this.visible.get(local.name);
    const binding = {
      local,
      frame,
      origin,
      visibleFrom,
      isShorthand: false,
      isUsed: false,
      shadowed,
    };
    this.bindings.set(local.id, binding);
    this.visible.set(local.name, binding);
    this.stack.push(binding);
    return binding;
  }

  /** Opens a scope, and returns the mark to pass to `leave`. */
  enter(): number {
    return this.stack.length;
  }

  leave(mark: number, scope: Span): void {
    while (this.stack.length > mark) {
      const binding = this.stack.pop();
      if (!binding) return;
      const { local, shadowed, visibleFrom } = binding;
      if (shadowed) this.visible.set(local.name, shadowed);
      else this.visible.delete(local.name);
      this.resolver.facts?.locals.push({ local, visible: { from: visibleFrom, to: scope.to } });
    }
  }
}
