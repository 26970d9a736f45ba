export { Engine } from "./embedded/engine.ts";
export {
  DATA_FOLDER,
  openProjectDatabase,
  type ProjectDatabase,
} from "./embedded/project-database.ts";
export { EmbeddedOracle } from "./oracles/embedded-oracle.ts";
export type { Oracle } from "./oracles/oracle.ts";
