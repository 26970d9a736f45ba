// Saves and restores the files that PostgreSQL sees, which are in memory too.

import type { FileNode, FileSystem, OpenFile, Runtime } from "./emscripten.ts";
import { bytesAt, type Extent, type Layer, type LayerWriter } from "./storage.ts";

/** The inode is kept because PostgreSQL tells by it whether a library is loaded already. */
export type SavedNode = readonly [
  name: string,
  inode: number,
  mode: number,
  content: Extent | { readonly children: readonly SavedNode[] },
];

export interface SavedFiles {
  /** By the path of each of the `TOP_FOLDERS`. */
  readonly trees: Readonly<Record<string, readonly SavedNode[]>>;
  readonly open: readonly SavedDescriptor[];
  readonly workingFolder: string;
  readonly nextInode: number;
}

type SavedDescriptor = readonly [descriptor: number, path: string, flags: number, position: number];

const TOP_FOLDERS = ["/", "/dev/shm"];
/** The runtime makes these by itself. */
const DEVICE_FOLDERS = ["dev", "proc"];
/** After the standard streams come the two ends of the pipe with which PostgreSQL wakes itself. */
const PIPE_DESCRIPTOR = 3;
const FIRST_FILE_DESCRIPTOR = 5;
const NONBLOCKING = 0o4000;
const READ_ONLY = 0;

/** A node once `deferReading` has been called. */
interface DeferredNode extends FileNode {
  /** Where its bytes are, until it is first read or written. */
  unread?: { readonly extent: Extent; readonly layers: readonly Layer[] } | null;
  loaded?: FileNode["contents"];
}

/** Few files are ever touched, since the pages that PostgreSQL needs most are in its buffers. */
export function deferReading({ module: { FS } }: Runtime): void {
  Object.defineProperty(FS.FSNode.prototype, "contents", {
    get(this: DeferredNode): FileNode["contents"] | undefined {
      if (this.unread) this.contents = bytesAt(this.unread.layers, this.unread.extent);
      return this.loaded;
    },
    set(this: DeferredNode, contents: FileNode["contents"]): void {
      this.loaded = contents;
      this.unread = null;
    },
  });
}

/** Null if something is open that has no path to open it by again. */
export function saveFiles({ module: { FS } }: Runtime, writer: LayerWriter): SavedFiles | null {
  const saved = new Set<FileNode>();
  const save = (node: DeferredNode): SavedNode[] => {
    const { name, id, mode } = node;
    if (FS.isDir(mode)) return [[name, id, mode, { children: entriesOf(FS, node).flatMap(save) }]];
    saved.add(node);
    return [[name, id, mode, node.unread?.extent ?? writer.add(bytesOf(node))]];
  };
  const trees = Object.fromEntries(
    TOP_FOLDERS.map((path) => [path, entriesOf(FS, FS.lookupPath(path).node).flatMap(save)]),
  );
  const streams = openFiles(FS);
  const isPlain = [...saved].every((node) => FS.isFile(node.mode));
  if (!isPlain || !streams.every(({ node }) => saved.has(node))) return null;
  const open = streams.map(
    ({ fd, node, flags, position }): SavedDescriptor => [fd, FS.getPath(node), flags, position],
  );
  return { trees, open, workingFolder: FS.cwd(), nextInode: FS.nextInode };
}

export function restoreFiles(runtime: Runtime, saved: SavedFiles, layers: readonly Layer[]): void {
  const { FS } = runtime.module;
  for (const { fd } of openFiles(FS)) FS.closeStream(fd);
  for (const [path, children] of Object.entries(saved.trees)) {
    restoreFolder(runtime, FS.lookupPath(path).node, children, layers);
  }
  FS.nextInode = saved.nextInode;
  FS.chdir(saved.workingFolder);
  if (!FS.streams[PIPE_DESCRIPTOR]) {
    runtime.imports.__syscall_pipe2(runtime.module.stackSave() - 8, NONBLOCKING);
  }
  for (const [descriptor, path, flags, position] of saved.open) {
    const opened = FS.open(path, READ_ONLY);
    FS.closeStream(opened.fd);
    Object.assign(FS.createStream(opened, descriptor), { flags, position });
  }
}

/** Replaces only what differs, which after a test is a few dozen of nearly 2,000 files. */
function restoreFolder(
  runtime: Runtime,
  folder: FileNode,
  children: readonly SavedNode[],
  layers: readonly Layer[],
): void {
  const { FS, MEMFS } = runtime.module;
  const present = folder.contents as Record<string, DeferredNode>;
  for (const [name, inode, mode, content] of children) {
    let node = present[name];
    const isFolder = "children" in content;
    if (
      node?.id !== inode ||
      node.mode !== mode ||
      !(isFolder || node.unread?.extent === content)
    ) {
      if (node) remove(FS, folder, node);
      FS.nextInode = inode;
      node = MEMFS.createNode(folder, name, mode, 0);
      if (!isFolder)
        Object.assign(node, { usedBytes: content[2], unread: { extent: content, layers } });
    }
    if (isFolder) restoreFolder(runtime, node, content.children, layers);
  }
  const entries = entriesOf(FS, folder);
  if (entries.length === children.length) return;
  const wanted = new Set(children.map(([name]) => name));
  for (const node of entries) if (!wanted.has(node.name)) remove(FS, folder, node);
}

function remove(FS: FileSystem, folder: FileNode, node: FileNode): void {
  if (FS.isDir(node.mode)) for (const entry of entriesOf(FS, node)) remove(FS, node, entry);
  FS.destroyNode(node);
  delete (folder.contents as Record<string, FileNode>)[node.name];
}

function entriesOf(FS: FileSystem, folder: FileNode): FileNode[] {
  const entries: FileNode[] = Object.values(folder.contents);
  return folder === FS.root
    ? entries.filter(({ name }) => !DEVICE_FOLDERS.includes(name))
    : entries;
}

function bytesOf(file: FileNode): Uint8Array {
  // What PostgreSQL itself has written is an `Int8Array`.
  const { buffer, byteOffset } = file.contents as Uint8Array;
  return new Uint8Array(buffer, byteOffset, file.usedBytes);
}

function openFiles(FS: FileSystem): OpenFile[] {
  return FS.streams.slice(FIRST_FILE_DESCRIPTOR).filter((stream) => !!stream);
}
