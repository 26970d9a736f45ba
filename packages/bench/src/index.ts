export { type Command, measure } from "./measure.ts";
export { parseCount } from "./options.ts";
export { residentMegabytes } from "./system.ts";
