/** What code can reach outside its process. All of that goes through C, so C is where it shows. */
import { type Database, query, storedValue } from "@nexacore/query";
import { fileOf, type ItemId, isStandard, type ModuleId } from "../ids.ts";
import { known } from "../known.ts";
import type { Location } from "../source/locations.ts";
import type { Code } from "./code.ts";
import { componentOf, isExtern } from "./effects.ts";
import { codeOfModule, reachable, type Step, trailTo } from "./graph.ts";

export const CAPABILITIES = ["net", "fs", "env", "db", "process", "ffi", "unchecked-sql"] as const;
export type Capability = (typeof CAPABILITIES)[number];

export interface Reach {
  readonly capability: Capability;
  /** From an item of the module to the library's function, or the `extern`, that gives it. */
  readonly path: readonly ItemId[];
  /** The first call of the path. */
  readonly at: Location;
}

/** Every part of the runtime, so that a test can tell when a new one has not been considered. */
export const COMPONENT_CAPABILITIES: Readonly<Record<string, Capability | null>> = {
  socket: "net",
  curl: "net",
  files: "fs",
  postgres: "db",
  repl: "ffi",
  ffi: "ffi",
  ...Object.fromEntries(
    "argon2 core coverage crypto hash http json log loop number offload random regex system text unicode websocket"
      .split(" ")
      .map((component) => [component, null]),
  ),
};

/** For the few functions of a harmless component that are not. */
const FUNCTION_CAPABILITIES: readonly (readonly [RegExp, Capability])[] = [
  [/^environment_|^process_arguments$/, "env"],
  [/^file_read_blocking$/, "fs"],
  [/^process_exit$|^shutdown_listen$/, "process"],
];

/** One shortest path for each capability. For a program with no errors. */
export const moduleCapabilities = query(
  "moduleCapabilities",
  (db: Database, module: ModuleId): readonly Reach[] => {
    const found = new Map<Capability, Reach>();
    for (const step of reachable(db, codeOfModule(db, module), { contextOf: doorOf })) {
      const capability = capabilityOf(db, step);
      if (!capability || found.has(capability)) continue;
      const { items, at } = trailTo(step);
      found.set(capability, { capability, path: items, at });
    }
    return [...found.values()];
  },
  { persist: storedValue() },
);

/** Which part of the library the package called, to get here. Empty in the package's own code. */
function doorOf({ item: { module } }: Code, caller: Step): string {
  if (!isStandard(module)) return "";
  return (
    caller.context || (/^(?:db|core\/env|core\/process)\b/.exec(fileOf(module))?.[0] ?? "other")
  );
}

/** That `log` reads `LOG_LEVEL`, or the driver opens a socket, gives their caller no more power. */
function capabilityOf(db: Database, { code, caller, context: door }: Step): Capability | null {
  const { item } = code;
  if (item.key === known.uncheckedSql.key) return caller?.context === "" ? "unchecked-sql" : null;
  if (isExtern(db, code)) return "ffi";
  const component = componentOf(db, code);
  if (component === null) return null;
  const capability =
    FUNCTION_CAPABILITIES.find(([name]) => name.test(item.name))?.[1] ??
    COMPONENT_CAPABILITIES[component] ??
    null;
  if (door === "db") return capability === "db" ? capability : null;
  const needsOwnDoor = capability === "env" || capability === "process";
  return needsOwnDoor && door !== `core/${capability}` ? null : capability;
}
