export { Cancelled, Database, type Observer, type Provider } from "./database.ts";
export {
  type Input,
  input,
  neverEqual,
  type Query,
  query,
  storedFingerprint,
  storedValue,
} from "./definition.ts";
export { structurallyEqual } from "./equality.ts";
export { restoreSnapshot, type Snapshot, takeSnapshot } from "./snapshot.ts";
