export { packageCapabilities, showPath } from "./capabilities.ts";
export { checkSources, checkWorkspace, toReport } from "./diagnostics.ts";
export { SavedGraph } from "./saved-graph.ts";
export { usesDatabase } from "./sql/usage.ts";
export { inPhase, Statistics } from "./statistics.ts";
export { Workspace } from "./workspace.ts";
