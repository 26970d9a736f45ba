import { resolve } from "node:path";
import { decodeText, keyOf, ToolError } from "@nexacore/system";
import compareVersions from "semver/functions/compare.js";
import validVersion from "semver/functions/valid.js";
import type { Pin } from "../lock/lockfile.ts";
import { isRelativeUrl } from "../manifest/git-url.ts";
import { type Dependency, MANIFEST_FILE } from "../manifest/manifest.ts";
import { parseManifest } from "../manifest/parser.ts";
import { meetsRequirement } from "../manifest/requirements.ts";
import type { DependencyPolicy } from "../policy.ts";
import { changedChecksum, checksumOf, writeCheckout } from "./checkouts.ts";
import { Repository } from "./repository.ts";

export interface PinRequest {
  readonly name: string;
  readonly url: string;
  readonly entries: readonly Dependency[];
  /** Releases of this package that may not be chosen. */
  readonly ruledOut: readonly Pin[];
}

type Choice = Pick<Pin, "commit" | "tags">;

/** All that needs git. A build whose dependencies are locked and cached never loads it. */
export class Fetcher {
  private readonly repositories = new Map<string, Repository>();
  /** A search asks the same things again and again. */
  private readonly answers = new Map<string, Promise<Pin | null>>();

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
  choose(request: PinRequest): Promise<Pin | null> {
    const terms = request.entries.map(({ source, requirement }) => keyOf(source, requirement));
    const commits = request.ruledOut.map(({ commit }) => commit);
    const key = keyOf(request.name, request.url, [...new Set(terms)].sort(), commits.sort());
    const answer = this.answers.get(key) ?? this.chooseAnew(request);
    this.answers.set(key, answer);
    return answer;
  }

  /** Oldest first. */
  releasesOf(url: string): Promise<string[]> {
    return releaseTags(this.open(url));
  }

  private async chooseAnew(request: PinRequest): Promise<Pin | null> {
    const { name, url } = request;
    const repository = this.open(url);
    const choice =
      (await namedCommit(repository, request)) ?? (await newestRelease(repository, request));
    if (choice === "none" || isRuledOut(choice, request)) return null;
    const tree = await repository.filesAt(choice.commit);
    const manifest = tree.get(MANIFEST_FILE);
    if (!manifest) {
      throw new ToolError("E0903", `${url} has no ${MANIFEST_FILE} at its top`, [
        `looked in commit ${choice.commit.slice(0, 8)}`,
      ]);
    }
    // A broken manifest is reported later, from the checkout, where its lines can be shown.
    const version = parseManifest(decodeText(manifest).text).manifest?.version ?? "";
    const pin = { name, version, url, ...choice, checksum: checksumOf(tree) };
    writeCheckout(pin, tree);
    return pin;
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

/** Null when no entry has a `tag` or a `rev`, and "none" when they name different commits. */
async function namedCommit(
  repository: Repository,
  { entries }: PinRequest,
): Promise<Choice | "none" | null> {
  const commits = new Set<string>();
  const tags = new Set<string>();
  for (const { source } of entries) {
    if (source.kind !== "git") continue;
    if (source.rev) commits.add(await repository.findCommit(source.rev));
    if (source.tag) commits.add(await repository.taggedCommit(source.tag));
    if (source.tag) tags.add(source.tag);
  }
  const [commit] = commits;
  if (commit === undefined) return null;
  return commits.size > 1 ? "none" : { commit, tags: [...tags].sort() };
}

/** Without a requirement, or without releases, it is the default branch. */
async function newestRelease(
  repository: Repository,
  request: PinRequest,
): Promise<Choice | "none"> {
  const requirements = request.entries.flatMap(({ requirement }) => requirement ?? []);
  const releases = requirements.length > 0 ? await releaseTags(repository) : [];
  if (releases.length === 0) return { commit: await repository.defaultCommit(), tags: [] };
  for (const tag of releases.toReversed()) {
    if (!requirements.every((requirement) => meetsRequirement(tag, requirement))) continue;
    const choice = { commit: await repository.taggedCommit(tag), tags: [tag] };
    if (!isRuledOut(choice, request)) return choice;
  }
  return "none";
}

/** A tag that has moved since it was locked still counts as the same release. */
function isRuledOut({ commit, tags }: Choice, { ruledOut }: PinRequest): boolean {
  return ruledOut.some(
    (pin) => pin.commit === commit || pin.tags.some((tag) => tags.includes(tag)),
  );
}

async function releaseTags(repository: Repository): Promise<string[]> {
  const tags = [...(await repository.tags()).keys()];
  return tags.filter((tag) => validVersion(tag) !== null).sort(compareVersions);
}
