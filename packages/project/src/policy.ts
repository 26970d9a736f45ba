/** What loading a project may do to get its dependencies. */
export interface DependencyPolicy {
  /** `offline` may still choose among the commits in the cache. `never` does not even start git. */
  readonly network: "online" | "offline" | "never";
  /** When the manifests and the lockfile disagree: rewrite it, fail, or leave it to the caller. */
  readonly lockfile: "write" | "require" | "leave";
  readonly announce: (verb: string, object: string) => void;
}

export const READ_ONLY: DependencyPolicy = { network: "never", lockfile: "leave", announce() {} };
