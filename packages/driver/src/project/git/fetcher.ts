import { resolve } from "node:path";
import compareVersions from "semver/functions/compare.js";
import validVersion from "semver/functions/valid.js";
import { ToolError } from "../../errors.ts";
import { decodeText } from "../../files/decode.ts";
import type { Pin } from "../lock/lockfile.ts";
import { type Dependency, MANIFEST_FILE } from "../manifest.ts";
import { parseManifest } from "../manifest-parser.ts";
import { meetsRequirement } from "../requirements.ts";
import type { DependencyPolicy } from "../resolve.ts";
import { changedChecksum, checksumOf, writeCheckout } from "./checkouts.ts";
import { Repository } from "./repository.ts";
import { isRelativeUrl } from "./url.ts";

type Choice = Pick<Pin, "commit" | "tags">;

/** All that needs git. A build whose dependencies are locked and cached never loads it. */
export class Fetcher {
  private readonly repositories = new Map<string, Repository>();

  constructor(
    private readonly rootFolder: string,
    private readonly policy: DependencyPolicy,
  ) {}

  /** Puts the files of a pin from the lockfile into the cache. */
  async restore(pin: Pin): Promise<void> {
    const repository = this.open(pin.url);
    const tree = await repository.filesAt(await repository.findCommit(pin.commit));
    const checksum = checksumOf(tree);
    if (checksum !== pin.checksum) {
      const advice = `if you trust that commit, \`nexacore update ${pin.name}\` locks it anew`;
      throw changedChecksum(pin, `commit ${pin.commit.slice(0, 8)}`, checksum, advice);
    }
    writeCheckout(pin, tree);
  }

  /** Picks the commit that best suits these entries, and caches its files. Null when none can. */
  async choose(name: string, url: string, entries: readonly Dependency[]): Promise<Pin | null> {
    const repository = this.open(url);
    const named = await namedCommits(repository, entries);
    if (named.some(({ commit }) => commit !== named[0]?.commit)) return null;
    const choice = named[0] ?? (await newestRelease(repository, entries));
    if (!choice) return null;
    const tree = await repository.filesAt(choice.commit);
    const manifest = tree.get(MANIFEST_FILE);
    if (!manifest) {
      throw new ToolError("E0903", `${url} has no ${MANIFEST_FILE} at its top`, [
        `looked in commit ${choice.commit.slice(0, 8)}`,
      ]);
    }
    // A broken manifest is reported later, from the checkout, where its lines can be shown.
    const version = parseManifest(decodeText(manifest).text).manifest?.version ?? "";
    const tags = [...new Set([choice, ...named].flatMap((each) => each.tags))].sort();
    const pin = { name, version, url, tags, commit: choice.commit, checksum: checksumOf(tree) };
    writeCheckout(pin, tree);
    return pin;
  }

  /** Oldest first. */
  async releasesOf(url: string): Promise<string[]> {
    return releaseTags(this.open(url));
  }

  private open(url: string): Repository {
    const { network, announce } = this.policy;
    const address = isRelativeUrl(url) ? resolve(this.rootFolder, url) : url;
    const repository =
      this.repositories.get(address) ??
      new Repository(address, network !== "online", () => announce("Fetching", url));
    this.repositories.set(address, repository);
    return repository;
  }
}

async function namedCommits(
  repository: Repository,
  entries: readonly Dependency[],
): Promise<Choice[]> {
  const choices: Choice[] = [];
  for (const { source } of entries) {
    if (source.kind !== "git") continue;
    const { tag, rev } = source;
    if (tag) choices.push({ commit: await repository.taggedCommit(tag), tags: [tag] });
    if (rev) choices.push({ commit: await repository.findCommit(rev), tags: [] });
  }
  return choices;
}

/** Without a requirement, or without releases, it is the default branch. */
async function newestRelease(
  repository: Repository,
  entries: readonly Dependency[],
): Promise<Choice | null> {
  const requirements = entries.flatMap(({ requirement }) => requirement ?? []);
  const releases = requirements.length > 0 ? await releaseTags(repository) : [];
  if (releases.length === 0) return { commit: await repository.defaultCommit(), tags: [] };
  const tag = releases.findLast((each) => requirements.every((one) => meetsRequirement(each, one)));
  return tag ? { commit: await repository.taggedCommit(tag), tags: [tag] } : null;
}

async function releaseTags(repository: Repository): Promise<string[]> {
  const tags = [...(await repository.tags()).keys()];
  return tags.filter((tag) => validVersion(tag) !== null).sort(compareVersions);
}
