/**
 * Lists what a package offers its users, and finds the changes between two listings that could
 * break one of them. It does no I/O.
 */
export { type Break, findBreaks, type Rule, type Rules, showBreak } from "./compare.ts";
export { type Fact, fact, parseListing, printListing } from "./facts.ts";
export { listPackage } from "./library/package.ts";
export { LIBRARY_RULES } from "./library/rules.ts";
