// Where a snapshot keeps its bytes. One that was taken on top of another shares that one's layers.

/** A place in one of a snapshot's layers. */
export type Extent = readonly [layer: number, offset: number, length: number];

/** Fills `target` with the bytes from `offset` on. */
export type Layer = (offset: number, target: Uint8Array) => void;

export function readExtent(layers: readonly Layer[], extent: Extent, target: Uint8Array): void {
  const [index, offset, length] = extent;
  const layer = layers[index];
  if (!layer) throw new Error("a snapshot lacks the one that it was taken on top of");
  layer(offset, target.subarray(0, length));
}

export function bytesAt(layers: readonly Layer[], extent: Extent): Uint8Array {
  const bytes = new Uint8Array(extent[2]);
  readExtent(layers, extent, bytes);
  return bytes;
}

export function layerInMemory(parts: readonly Uint8Array[]): Layer {
  const bytes = Buffer.concat(parts);
  return (offset, target) => target.set(bytes.subarray(offset, offset + target.length));
}

/** Collects the bytes of a new layer. They are views, valid until PostgreSQL next runs. */
export class LayerWriter {
  readonly parts: Uint8Array[] = [];
  private size = 0;

  constructor(private readonly layer: number) {}

  add(bytes: Uint8Array): Extent {
    this.parts.push(bytes);
    this.size += bytes.length;
    return [this.layer, this.size - bytes.length, bytes.length];
  }
}
