// Emscripten keeps what it knows of loaded libraries, such as `plpgsql.so`, outside the memory, and
// cannot unload one. This file makes both go together with snapshots of the memory.

import {
  type Exports,
  type FunctionTable,
  type Global,
  type ImportObject,
  memoryOf,
  type Runtime,
} from "./emscripten.ts";

export interface SavedLinks {
  /** The address of the memory that is set aside for libraries' variables. */
  readonly arena: number;
  readonly steps: readonly Step[];
}

type Step =
  | { readonly handle: number; readonly library: string; readonly flags: number }
  | { readonly handle: number; readonly symbol: string };

interface Variables {
  readonly library: string;
  readonly address: number;
  readonly initialBytes: Buffer;
}

/** All of PGlite's libraries and our extensions together need 3 MB. */
const ARENA_BYTES = 4 * 1024 * 1024;
/** Offsets in the C library's `struct dso`, which a handle points to. */
const HANDLE = { flags: 4, name: 36 };
/** Where in the unused part of the stack a call's arguments can be put. */
const SCRATCH_BYTES = 64 * 1024;

export class Linker {
  /** Those that led to the present state, which a restore may have taken back. */
  private steps: Step[] = [];
  private readonly variables: Variables[] = [];
  private arena = 0;
  private arenaUsed = 0;
  private isLoading = false;
  private hasPublished = false;

  /** Must come before the module is instantiated with `imports`, since it replaces two of them. */
  constructor(
    private readonly imports: ImportObject,
    private readonly runtime: () => Runtime,
  ) {
    const { _dlopen_js: open, _dlsym_js: find } = imports.env;
    imports.env._dlopen_js = (handle) => this.load(handle, open);
    imports.env._dlsym_js = (handle, name, indexResult) => {
      this.steps.push({ handle, symbol: runtime().module.UTF8ToString(name) });
      return find(handle, name, indexResult);
    };
  }

  /**
   * What Emscripten gets in place of the module's exports. It can list none of them and sees an
   * empty table, because indexing those for libraries is a large part of its start: see `publish`.
   */
  disguise(exports: Exports): object {
    const table = exports.__indirect_function_table;
    const visibleLength = (): number => (this.hasPublished ? table.length : 0);
    const replaced: Pick<Exports, "calloc" | "__indirect_function_table"> = {
      calloc: (count, size) =>
        this.isLoading ? this.takeFromArena(count * size) : exports.calloc(count, size),
      __indirect_function_table: {
        get length(): number {
          return visibleLength();
        },
        get: (index) => table.get(index),
        set: (index, value) => table.set(index, value),
        grow: (count) => table.grow(count),
      },
    };
    this.imports.env.main = exports.__main_argc_argv;
    return new Proxy(
      {},
      { get: (_, name) => Reflect.get(Object.hasOwn(replaced, name) ? replaced : exports, name) },
    );
  }

  save(): SavedLinks {
    return { arena: this.reserveArena(), steps: [...this.steps] };
  }

  /**
   * Has each handle of a snapshot stand for its library again, and in a new process gives each
   * function the address that it had. True if that has written to the memory.
   */
  repeatSteps({ arena, steps }: SavedLinks): boolean {
    const needed = this.hasPublished ? steps.filter((step) => "library" in step) : steps;
    this.arena = arena;
    for (const step of needed) this.repeat(step);
    this.steps = [...steps];
    return needed.length > 0;
  }

  /** A library that the snapshot lacks stays loaded, but must look new to its next `dlopen`. */
  resetOtherLibraries(): void {
    const memory = memoryOf(this.runtime());
    for (const { library, address, initialBytes } of this.variables) {
      const isInUse = this.steps.some((step) => "library" in step && step.library === library);
      if (!isInUse) memory.set(initialBytes, address);
    }
  }

  private load(handle: number, open: (handle: number) => number): number {
    const runtime = this.runtime();
    const library = runtime.module.UTF8ToString(handle + HANDLE.name);
    const flags = memoryOf(runtime).readInt32LE(handle + HANDLE.flags);
    this.steps.push({ handle, library, flags });
    const address = this.reserveArena() + this.arenaUsed;
    if (!this.hasPublished) publish(runtime.exports, this.imports);
    this.hasPublished = true;
    this.isLoading = true;
    const result = open(handle);
    this.isLoading = false;
    const initialBytes = Buffer.from(
      memoryOf(runtime).subarray(address, this.arena + this.arenaUsed),
    );
    if (initialBytes.length > 0) this.variables.push({ library, address, initialBytes });
    return result;
  }

  private repeat(step: Step): void {
    const runtime = this.runtime();
    const memory = memoryOf(runtime);
    const { handle } = step;
    if ("library" in step) {
      memory.fill(0, handle, handle + HANDLE.name).writeInt32LE(step.flags, handle + HANDLE.flags);
      memory.write(`${step.library}\0`, handle + HANDLE.name);
      runtime.imports._dlopen_js(handle);
    } else {
      const scratch = runtime.module.stackSave() - SCRATCH_BYTES;
      memory.write(`${step.symbol}\0`, scratch + 4);
      runtime.imports._dlsym_js(handle, scratch + 4, scratch);
    }
  }

  private reserveArena(): number {
    this.arena ||= this.runtime().exports.calloc(ARENA_BYTES, 1);
    return this.arena;
  }

  /** A block from `malloc` would be free again once an earlier snapshot is restored. */
  private takeFromArena(bytes: number): number {
    if (this.arenaUsed + bytes > ARENA_BYTES) throw new Error("no room is left for libraries");
    this.arenaUsed += bytes;
    return this.arena + this.arenaUsed - bytes;
  }
}

/** Offers PostgreSQL's functions and variables to libraries, by name and by address. */
function publish(exports: Exports, imports: ImportObject): void {
  const table = exports.__indirect_function_table;
  const indices = new Map(Array.from({ length: table.length }, (_, at) => [table.get(at), at]));
  for (const [name, value] of Object.entries<unknown>({ ...exports })) {
    imports.env[name] ??= value;
    const slot = value !== table && imports["GOT.func"][name];
    if (!slot) continue;
    slot.value =
      typeof value === "function" ? indexIn(table, indices, value) : (value as Global).value;
  }
}

function indexIn(table: FunctionTable, indices: Map<unknown, number>, callee: unknown): number {
  const index = indices.get(callee) ?? table.grow(1);
  table.set(index, callee);
  indices.set(callee, index);
  return index;
}
