import { readFileSync } from "node:fs";
import { join } from "node:path";
import { filesUnder, hashOf, isOwnTest, keyOf, RUNTIME_FOLDER } from "@nexacore/system";
import type { Library } from "./libraries.ts";

/** A folder of `runtime-c/`, linked only into programs that call it. */
export interface Component {
  readonly name: string;
  readonly requires: readonly string[];
  readonly libraries: readonly Library[];
  /** Its `.c` files, as paths from `runtime-c/`, and their hashes. */
  readonly sources: ReadonlyMap<string, string>;
}

export interface RuntimeSources {
  readonly components: ReadonlyMap<string, Component>;
  /** Covers the headers that emitted code sees. */
  readonly interfaceHash: string;
  /** Covers every header, since a component may include another's. */
  readonly headersHash: string;
  readonly hash: string;
}

export const INCLUDE_FOLDER: string = join(RUNTIME_FOLDER, "include");

const BASE_COMPONENT = "core";

export function readRuntimeSources(): RuntimeSources {
  const hashes = filesUnder(RUNTIME_FOLDER)
    .filter((file) => /\/.*\.(?:c|h|json)$/.test(file) && !isOwnTest(file))
    .map((file) => [file, hashOf(readFileSync(join(RUNTIME_FOLDER, file)))] as const);
  const matching = (pattern: RegExp): typeof hashes =>
    hashes.filter(([file]) => pattern.test(file));
  const names = new Set(hashes.map(([file]) => file.slice(0, file.indexOf("/"))));
  const components = [...names].map((name): Component => {
    const own = new Map(hashes.filter(([file]) => file.startsWith(`${name}/`)));
    const description = `${name}/component.json`;
    const { requires = [], libraries = [] }: Partial<Component> = own.has(description)
      ? JSON.parse(readFileSync(join(RUNTIME_FOLDER, description), "utf8"))
      : {};
    const sources = new Map([...own].filter(([file]) => file.endsWith(".c")));
    return { name, requires, libraries, sources };
  });
  return {
    components: new Map(components.map((component) => [component.name, component])),
    interfaceHash: keyOf(matching(/^include\//)),
    headersHash: keyOf(matching(/\.h$/)),
    hash: keyOf(hashes),
  };
}

/** The named components, the base one, and all that they require. */
export function componentsNeeded(runtime: RuntimeSources, names: Iterable<string>): Component[] {
  const needed = new Set([BASE_COMPONENT, ...names]);
  const components: Component[] = [];
  for (const name of needed) {
    const component = runtime.components.get(name);
    if (!component) throw new Error(`the runtime has no component called ${name}`);
    components.push(component);
    for (const required of component.requires) needed.add(required);
  }
  return components;
}
