export { type Command, measure } from "./measure.ts";
export { parseCount } from "./options.ts";
export { Cluster } from "./postgres-cluster.ts";
export { residentMegabytes } from "./system.ts";
