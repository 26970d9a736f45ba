/** What code can reach outside its process. All of that goes through C, so C is where it shows. */
import { type Database, query, storedValue } from "@nexacore/query";
import { fileOf, type ItemId, isStandard, type ModuleId } from "../ids.ts";
import { findAttribute, signature } from "../items/lower-signature.ts";
import { known } from "../known.ts";
import { tokenAt } from "../reporter.ts";
import { type Location, locate } from "../source/locations.ts";
import { type Call, codeOfModule, implementationOf, pathTo, reachable } from "./graph.ts";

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
    const doors = new Map<Call, string>();
    // Which part of the library the package called, to get here.
    const doorOf = (call: Call): string => {
      const { module: home } = implementationOf(db, call);
      const outer = call.caller && doors.get(call.caller);
      const door = isStandard(home)
        ? outer || (/^(?:db|core\/env|core\/process)\b/.exec(fileOf(home))?.[0] ?? "other")
        : "";
      doors.set(call, door);
      return door;
    };
    for (const call of reachable(db, codeOfModule(db, module), () => true, doorOf)) {
      const capability = capabilityOf(
        db,
        call,
        doors.get(call) ?? "",
        call.caller ? doors.get(call.caller) === "" : false,
      );
      if (capability && !found.has(capability))
        found.set(capability, describe(db, capability, call));
    }
    return [...found.values()];
  },
  { persist: storedValue() },
);

/** That `log` reads `LOG_LEVEL`, or the driver opens a socket, gives their caller no more power. */
function capabilityOf(
  db: Database,
  { item, defaultIndex }: Call,
  door: string,
  isCalledByPackage: boolean,
): Capability | null {
  const found = signature(db, item);
  if (found.kind !== "function" || defaultIndex !== null) return null;
  if (item.key === known.uncheckedSql.key) return isCalledByPackage ? "unchecked-sql" : null;
  if (found.implementation === "extern") return "ffi";
  const component = findAttribute(found.attributes, "runtime")?.args[0]?.[1];
  if (component === undefined) return null;
  const capability =
    FUNCTION_CAPABILITIES.find(([name]) => name.test(item.name))?.[1] ??
    COMPONENT_CAPABILITIES[component] ??
    null;
  if (door === "db") return capability === "db" ? capability : null;
  return (capability === "env" || capability === "process") && door !== `core/${capability}`
    ? null
    : capability;
}

function describe(db: Database, capability: Capability, last: Call): Reach {
  const [root = last, ...calls] = pathTo(last);
  const items = [root, ...calls].map((call) => implementationOf(db, call));
  const path = items.slice(0, items.findLastIndex((item) => !isStandard(item.module)) + 2);
  return { capability, path, at: locate(root.item, tokenAt(calls[0]?.at ?? 0)) };
}
