export { Cancelled, Database, type Observer, type Provider } from "./database.ts";
export {
  comparedByHash,
  type Input,
  input,
  neverEqual,
  type Query,
  query,
  storedDetail,
  storedValue,
} from "./definition.ts";
export { structurallyEqual } from "./equality.ts";
export { restoreSnapshot, type Snapshot, takeSnapshot } from "./snapshot.ts";
