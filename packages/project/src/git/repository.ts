import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { hashOf, statIfPresent, ToolError, userCacheFolder, withLock } from "@nexacore/system";
import { runGit, tryGit } from "./command.ts";
import { readTree, type Tree } from "./tree.ts";

const BRANCHES_AND_TAGS = ["+refs/heads/*:refs/heads/*", "+refs/tags/*:refs/tags/*"];
const DEFAULT_BRANCH = "refs/nexacore/default";

/** A bare copy of a repository in the user's cache. Offline, it answers from what it has. */
export class Repository {
  private readonly folder: string;
  private readonly fetched = new Set<string>();
  private readonly knownCommits = new Map<string, string>();
  private knownTags: Promise<ReadonlyMap<string, string>> | null = null;

  constructor(
    readonly url: string,
    private readonly isOffline: boolean,
    private readonly onFetch: () => void,
  ) {
    this.folder = join(userCacheFolder(), "git", "repositories", hashOf(url));
  }

  /** The object id of each tag, by name. Git is then given the id, and never a tag's name. */
  tags(): Promise<ReadonlyMap<string, string>> {
    this.knownTags ??= this.listTags();
    return this.knownTags;
  }

  async defaultCommit(): Promise<string> {
    await this.fetch([`+HEAD:${DEFAULT_BRANCH}`]);
    return (await this.commitOf(DEFAULT_BRANCH)) ?? this.lacks("default branch");
  }

  async taggedCommit(tag: string): Promise<string> {
    const tags = await this.tags();
    const object = tags.get(tag);
    const commit = object && (await this.commitOf(object));
    if (commit) return commit;
    const known = [...tags.keys()].sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
    const notes = known.length > 0 ? [`its last tags are ${known.slice(-5).join(", ")}`] : [];
    return this.lacks(`tag \`${tag}\``, notes);
  }

  /** `rev` is a hash or its start. A commit that is already here needs no network. */
  async findCommit(rev: string): Promise<string> {
    const look = async (): Promise<string | null> => {
      const commit = await this.commitOf(rev);
      // Git would also take a branch whose name looks like a hash.
      return commit?.startsWith(rev) ? commit : null;
    };
    const cached = await look();
    if (cached) return cached;
    await this.fetch(BRANCHES_AND_TAGS);
    if (!this.isOffline && !(await look())) {
      // Some servers give out a commit that no branch or tag leads to.
      await tryGit(this.folder, this.fetchWords([rev]));
    }
    return (await look()) ?? this.lacks(`commit ${rev}`);
  }

  filesAt(commit: string): Promise<Tree> {
    return readTree(this.folder, commit);
  }

  private async listTags(): Promise<Map<string, string>> {
    await this.fetch(BRANCHES_AND_TAGS);
    const words = ["for-each-ref", "--format=%(refname:strip=2) %(objectname)", "refs/tags"];
    const listing = await runGit(`read ${this.url}`, this.folder, words);
    const lines = listing.toString().matchAll(/^(\S+) (\w+)$/gm);
    return new Map([...lines].map(([, tag = "", object = ""]) => [tag, object]));
  }

  private async commitOf(name: string): Promise<string | null> {
    const known = this.knownCommits.get(name);
    if (known) return known;
    const words = ["rev-parse", "--verify", "--quiet", `${name}^{commit}`];
    const { output, failure } = await tryGit(this.folder, words);
    if (failure !== null) return null;
    const commit = output.toString().trim();
    this.knownCommits.set(name, commit);
    return commit;
  }

  private async fetch(refspecs: readonly string[]): Promise<void> {
    if (this.isOffline) {
      if (statIfPresent(join(this.folder, "HEAD"))) return;
      throw new ToolError("E0953", `${this.url} has not been fetched, and --offline forbids it`);
    }
    if (this.fetched.has(refspecs.join())) return;
    if (this.fetched.size === 0) this.onFetch();
    this.fetched.add(refspecs.join());
    const task = `fetch ${this.url}`;
    await withLock(
      this.folder,
      () => {},
      async () => {
        mkdirSync(this.folder, { recursive: true });
        await runGit(task, this.folder, ["init", "--bare", "--quiet", "--template="]);
        await runGit(task, this.folder, this.fetchWords(refspecs));
      },
    );
  }

  private fetchWords(refspecs: readonly string[]): string[] {
    const options = [
      "--quiet",
      "--prune",
      "--no-tags",
      "--no-recurse-submodules",
      "--update-shallow",
    ];
    return ["fetch", ...options, "--", this.url, ...refspecs];
  }

  private lacks(what: string, notes: readonly string[] = []): never {
    const subject = this.isOffline ? `the offline copy of ${this.url}` : this.url;
    throw new ToolError("E0953", `${subject} has no ${what}`, notes);
  }
}
