// Saves and restores the WebAssembly memory, most of which is zeros that were never written.

import { memoryOf, type Runtime } from "./emscripten.ts";
import { type Extent, type Layer, type LayerWriter, readExtent } from "./storage.ts";

export interface SavedMemory {
  /** Where `malloc`'s part of the memory ends. */
  readonly end: number;
  readonly stackPointer: number;
  /** In order. All between them is zero. */
  readonly runs: readonly (readonly [address: number, extent: Extent])[];
}

const SAVED_BLOCK_BYTES = 16 * 1024;
const ZEROS = Buffer.alloc(256 * 1024);

export function saveMemory(runtime: Runtime, writer: LayerWriter): SavedMemory {
  const memory = memoryOf(runtime);
  const end = endOfHeap(runtime);
  const isBlank = (at: number): boolean =>
    isZero(memory, at, Math.min(at + SAVED_BLOCK_BYTES, end));
  const runs: [number, Extent][] = [];
  for (let at = 0; at < end; at += SAVED_BLOCK_BYTES) {
    const start = at;
    while (at < end && !isBlank(at)) at += SAVED_BLOCK_BYTES;
    if (at > start) runs.push([start, writer.add(memory.subarray(start, Math.min(at, end)))]);
  }
  return { end, stackPointer: runtime.module.stackSave(), runs };
}

export function makeRoomFor(runtime: Runtime, { end }: SavedMemory): void {
  if (end > memoryOf(runtime).length && !runtime.imports.emscripten_resize_heap(end)) {
    throw new Error("out of memory");
  }
}

/** `writtenEnd` is for what has been written beyond the end of the heap. */
export function restoreMemory(
  runtime: Runtime,
  saved: SavedMemory,
  layers: readonly Layer[],
  writtenEnd: number,
): void {
  const memory = memoryOf(runtime);
  const usedEnd = Math.max(endOfHeap(runtime), writtenEnd);
  let restoredEnd = 0;
  for (const [address, extent] of saved.runs) {
    clear(memory, restoredEnd, Math.min(address, usedEnd));
    readExtent(layers, extent, memory.subarray(address));
    restoredEnd = address + extent[2];
  }
  clear(memory, restoredEnd, usedEnd);
  runtime.module.stackRestore(saved.stackPointer);
}

function endOfHeap(runtime: Runtime): number {
  return memoryOf(runtime).readUInt32LE(runtime.exports.emscripten_get_sbrk_ptr());
}

/** Reads before it writes, since a page that was never written takes no memory. */
function clear(memory: Buffer, start: number, end: number): void {
  for (let at = start; at < end; at += ZEROS.length) {
    const stop = Math.min(at + ZEROS.length, end);
    if (!isZero(memory, at, stop)) memory.fill(0, at, stop);
  }
}

function isZero(memory: Buffer, start: number, end: number): boolean {
  return memory.compare(ZEROS, 0, end - start, start, end) === 0;
}
