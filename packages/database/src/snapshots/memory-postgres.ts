import { randomFillSync } from "node:crypto";
import type { Extension, PGlite, PGliteOptions } from "@electric-sql/pglite";
import { compilePostgres, pgliteClass } from "../pglite.ts";
import {
  type EmscriptenModule,
  type Exports,
  type ImportObject,
  memoryOf,
  type Runtime,
} from "./emscripten.ts";
import { deferReading, restoreFiles, type SavedFiles, saveFiles } from "./files.ts";
import { Linker, type SavedLinks } from "./linker.ts";
import { makeRoomFor, restoreMemory, type SavedMemory, saveMemory } from "./memory.ts";
import { type Layer, LayerWriter, layerInMemory } from "./storage.ts";

/** A running PostgreSQL between two requests: all that a later one could observe. */
export interface Snapshot {
  readonly state: SavedState;
  readonly layers: readonly Layer[];
}

export interface SavedState {
  readonly memory: SavedMemory;
  readonly files: SavedFiles;
  readonly links: SavedLinks;
}

/** A snapshot whose own layer is not stored yet. `parts` are valid until PostgreSQL next runs. */
export interface Capture {
  readonly state: SavedState;
  readonly parts: readonly Uint8Array[];
}

const PRNG_STATE_BYTES = 16;
const REAL_TIME_TIMER = 0;

/**
 * A PGlite with no files on disk, whose whole state can be saved and put back. That takes
 * milliseconds, where starting PostgreSQL takes a second.
 */
export class MemoryPostgres {
  /** Starts PostgreSQL in the ordinary way, from `initdb` on. */
  static async boot(options: PGliteOptions): Promise<MemoryPostgres> {
    const postgres = new MemoryPostgres();
    const extensions = { ...options.extensions, hooks: postgres.hooks(() => {}) };
    postgres.instance = await pgliteClass().create({ ...options, extensions });
    return postgres;
  }

  static async resume(snapshot: Snapshot): Promise<MemoryPostgres> {
    const postgres = new MemoryPostgres();
    const hooks = postgres.hooks(() => postgres.restore(snapshot), true);
    postgres.instance = await pgliteClass().create({
      noInitDb: true,
      fsBundle: NO_FILES,
      extensions: { hooks },
    });
    return postgres;
  }

  private instance!: PGlite;
  private runtime!: Runtime;
  private linker!: Linker;
  private layers: readonly Layer[] = [];

  get pglite(): PGlite {
    return this.instance;
  }

  /** On top of the snapshot that was last restored, if any. Null in the rare state that has none. */
  capture(): Capture | null {
    const writer = new LayerWriter(this.layers.length);
    const links = this.linker.save();
    const files = saveFiles(this.runtime, writer);
    if (!files) return null;
    return {
      state: { links, files, memory: saveMemory(this.runtime, writer) },
      parts: writer.parts,
    };
  }

  captureInMemory(): Snapshot | null {
    const capture = this.capture();
    return (
      capture && { state: capture.state, layers: [...this.layers, layerInMemory(capture.parts)] }
    );
  }

  /** The snapshot is either one of this very PostgreSQL, or the one that it resumed from. */
  restore({ state, layers }: Snapshot): void {
    const { runtime, linker } = this;
    runtime.imports._setitimer_js(REAL_TIME_TIMER, 0);
    makeRoomFor(runtime, state.memory);
    restoreFiles(runtime, state.files, layers);
    const hasWritten = linker.repeatSteps(state.links);
    restoreMemory(runtime, state.memory, layers, hasWritten ? state.memory.end : 0);
    linker.resetOtherLibraries();
    // It is seeded once, at the start. `random()` has another, which is seeded at its first use.
    randomFillSync(memoryOf(runtime), runtime.exports.pg_global_prng_state.value, PRNG_STATE_BYTES);
    this.layers = layers;
  }

  /** An extension is PGlite's way to change the options that it gives to Emscripten. */
  private hooks(onReady: () => void, bringsOwnFiles = false): Extension {
    const setup: Extension["setup"] = async (_, options) => {
      const emscriptenOpts = {
        ...options,
        ...(bringsOwnFiles && withoutBundledFiles(options.preRun)),
        // A library is compiled when PostgreSQL loads it, and not when its file is written.
        noWasmDecoding: true,
        postRun: [onReady],
      };
      emscriptenOpts.instantiateWasm = (imports: ImportObject, done: OnInstance): void => {
        const code = compilePostgres();
        this.linker = new Linker(imports, () => this.runtime);
        const exports = code.instantiate(imports) as Exports;
        // Emscripten makes the options into its module.
        this.runtime = { module: emscriptenOpts, imports: imports.env, exports };
        deferReading(this.runtime);
        done({ exports: this.linker.disguise(exports) }, code.module);
      };
      return { emscriptenOpts };
    };
    return { name: "snapshots", setup };
  }
}

type OnInstance = (instance: { readonly exports: object }, module: unknown) => void;

/** A real `Blob` would have Node load its web streams. */
const NO_FILES = { arrayBuffer: async () => new ArrayBuffer(0) } as Blob;

function withoutBundledFiles(preRun: readonly unknown[]): object {
  const ignoreFiles = (module: EmscriptenModule): void => {
    module.FS_createPath = () => {};
    module.FS_createDataFile = () => {};
  };
  return { getPreloadedPackage: () => new ArrayBuffer(0), preRun: [...preRun, ignoreFiles] };
}
