// The parts of Emscripten's runtime, as PGlite is built with it, that hold PostgreSQL's state.

export interface Runtime {
  readonly module: EmscriptenModule;
  readonly imports: Imports;
  readonly exports: Exports;
}

export interface EmscriptenModule {
  /** Replaced whenever the memory grows. */
  readonly HEAPU8: Uint8Array;
  readonly FS: FileSystem;
  readonly MEMFS: {
    createNode(parent: FileNode, name: string, mode: number, device: number): FileNode;
  };
  FS_createPath: () => void;
  FS_createDataFile: () => void;
  UTF8ToString(address: number): string;
  stackSave(): number;
  stackRestore(address: number): void;
}

/** What PostgreSQL and its libraries can call. */
export interface Imports {
  _dlopen_js(handle: number): number;
  _dlsym_js(handle: number, name: number, indexResult: number): number;
  _setitimer_js(timer: number, milliseconds: number): number;
  __syscall_pipe2(descriptorsResult: number, flags: number): number;
  emscripten_resize_heap(bytes: number): boolean;
}

/** As the dynamic linker fills it: `GOT.func` makes a slot for any name that it is asked for. */
export interface ImportObject {
  readonly env: Imports & Record<string, unknown>;
  readonly "GOT.func": Readonly<Record<string, Global>>;
}

export interface Global {
  value: number;
}

export interface FunctionTable {
  readonly length: number;
  get(index: number): unknown;
  set(index: number, value: unknown): void;
  grow(count: number): number;
}

export interface Exports {
  readonly __indirect_function_table: FunctionTable;
  readonly __main_argc_argv: unknown;
  readonly pg_global_prng_state: Global;
  calloc(count: number, size: number): number;
  emscripten_get_sbrk_ptr(): number;
}

export interface FileSystem {
  readonly FSNode: { readonly prototype: object };
  readonly root: FileNode;
  readonly streams: (OpenFile | null | undefined)[];
  nextInode: number;
  lookupPath(path: string): { readonly node: FileNode };
  getPath(node: FileNode): string;
  destroyNode(node: FileNode): void;
  isDir(mode: number): boolean;
  isFile(mode: number): boolean;
  open(path: string, flags: number): OpenFile;
  closeStream(descriptor: number): void;
  createStream(original: OpenFile, descriptor: number): OpenFile;
  cwd(): string;
  chdir(path: string): void;
}

export interface FileNode {
  readonly id: number;
  readonly name: string;
  readonly mode: number;
  /** A file's bytes, with room to spare, or a folder's entries. */
  contents: Uint8Array | Record<string, FileNode>;
  usedBytes: number;
  readonly pipe?: unknown;
}

export interface OpenFile {
  readonly fd: number;
  readonly node: FileNode;
  flags: number;
  position: number;
}

export function memoryOf({ module }: Runtime): Buffer {
  return Buffer.from(module.HEAPU8.buffer);
}
