/** Each file of `benchmarks/` exports one, as `benchmark`. It throws if any output is wrong. */
export type Benchmark = (settings: Settings) => Promise<readonly Comparison[]>;

export interface Settings {
  /** Empty, and removed afterwards. */
  readonly folder: string;
  readonly runs: number;
  /** The size of the compile-time workload. */
  readonly modules: number;
}

/** Samples taken in turn with a peer's, so that a drift in the machine's speed touches both. */
export interface Comparison {
  readonly name: string;
  readonly unit: string;
  readonly peerName: string;
  /** The peer is NexaCore too, under other conditions. */
  readonly isAgainstItself?: boolean;
  readonly ours: readonly number[];
  readonly peer: readonly number[];
  /** The goal for ours divided by the peer's. */
  readonly target?: { readonly atMost: number } | { readonly atLeast: number };
}

/** Takes samples of both sides in turn. `round` counts from 0. */
export async function alternate<Sample>(
  runs: number,
  ours: (round: number) => Sample | Promise<Sample>,
  peer: (round: number) => Sample | Promise<Sample>,
): Promise<{ ours: Sample[]; peer: Sample[] }> {
  const samples = { ours: [] as Sample[], peer: [] as Sample[] };
  for (let round = 0; round < runs; round++) {
    samples.ours.push(await ours(round));
    samples.peer.push(await peer(round));
  }
  return samples;
}
