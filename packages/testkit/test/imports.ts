// Reads who imports whom in this repository, and finds the circles.

import { dirname, join } from "node:path";
import { repositoryFiles } from "../src/repository-files.ts";

const IMPORT = /^(?:import|export)\s(type\s)?(?:[^;"]*?\sfrom\s)?"([^"]+)"|\bimport\("([^"]+)"\)/gm;

/** Every TypeScript file. A relative import has a `target`, which is a path like its own. */
export const modules = repositoryFiles(".ts").map(({ path, text }) => ({
  path,
  text,
  imports: [...text.matchAll(IMPORT)].map(([, type, written, lazy]) => {
    const specifier = written ?? lazy;
    const target = specifier.startsWith(".") ? join(dirname(path), specifier) : null;
    return { specifier, target, isTypeOnly: type !== undefined };
  }),
}));

/** Each group of two or more nodes that all lead to each other, sorted. */
export function circlesOf(edges: [from: string, to: string][]): string[][] {
  const reachableFrom = (start: string) => {
    const reached = new Set([start]);
    for (const node of reached) for (const [from, to] of edges) if (from === node) reached.add(to);
    return reached;
  };
  const reach = new Map(edges.map(([from]) => [from, null]));
  for (const node of reach.keys()) reach.set(node, reachableFrom(node));
  const groups = [...reach].map(([node, reached]) =>
    [...reached].filter((other) => reach.get(other)?.has(node)).sort(),
  );
  const circles = groups.filter((group) => group.length > 1);
  return [...new Map(circles.map((circle) => [circle[0], circle])).values()].sort();
}
