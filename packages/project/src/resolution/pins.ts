import { join } from "node:path";
import { importName } from "@nexacore/semantics";
import { statIfPresent, ToolError } from "@nexacore/system";
import { checkoutFolder, verifyCheckout } from "../git/checkouts.ts";
import type { Fetcher } from "../git/fetcher.ts";
import { LOCK_FILE, type Pin } from "../lock/lockfile.ts";
import { isSameRepository } from "../manifest/git-url.ts";
import { type Dependency, MANIFEST_FILE } from "../manifest/manifest.ts";
import type { Checkout } from "../packages.ts";
import type { ResolveContext } from "./resolve.ts";

export const VERSION_CONFLICT = "E0955";

/** Work that attempts share, so that a repository is fetched and a checkout verified only once. */
interface SharedWork {
  fetcher: Fetcher | null;
  readonly verifiedFolders: Set<string>;
}

/** The commit that each git dependency has in one attempt. A pin stays for as long as it suits. */
export class Pins {
  private readonly current: Map<string, Pin>;
  /** The pins that `reconcile` has moved to. None is moved to twice, so the attempt ends. */
  private readonly moves = new Set<string>();

  constructor(
    private readonly context: ResolveContext,
    private readonly locked: readonly Pin[],
    readonly ruledOut: readonly Pin[] = [],
    private readonly shared: SharedWork = { fetcher: null, verifiedFolders: new Set() },
  ) {
    const usable = locked.filter((pin) => !hasCommit(ruledOut, pin));
    this.current = new Map(usable.map((pin) => [pin.name, pin]));
  }

  /** For a new attempt, which starts from the lockfile and may not choose this commit either. */
  without(pin: Pin): Pins {
    return new Pins(this.context, this.locked, [...this.ruledOut, pin], this.shared);
  }

  isLocked(pin: Pin): boolean {
    return hasCommit(this.locked, pin);
  }

  currentOf(name: string): Pin | undefined {
    return this.current.get(name);
  }

  /** Verified files for the first entry that names a package. Throws a `ToolError`. */
  async checkOut(url: string, entry: Dependency): Promise<Checkout> {
    const known = this.current.get(importName(entry.name));
    const isKept = known && isSameRepository(known.url, url) && (await this.suits(known, entry));
    const pin = isKept ? { ...known, url } : await this.chooseFirst(url, entry);
    this.current.set(pin.name, pin);
    const folder = checkoutFolder(pin);
    if (this.shared.verifiedFolders.has(folder)) return { folder, pin };
    const manifest = join(folder, MANIFEST_FILE);
    // Having looked for the manifest, an editor notices when a command has fetched it.
    if (!this.context.files.read(manifest) || !statIfPresent(folder)) {
      await (await this.startFetching(pin.name)).restore(pin);
      this.context.files.reload(manifest);
    }
    verifyCheckout(pin);
    this.shared.verifiedFolders.add(folder);
    return { folder, pin };
  }

  async suits(
    { version, tags, commit }: Pin,
    { source, requirement }: Dependency,
  ): Promise<boolean> {
    if (source.kind === "git" && source.tag !== null && !tags.includes(source.tag)) return false;
    if (source.kind === "git" && !commit.startsWith(source.rev ?? "")) return false;
    return requirement === null || this.context.manifests.meetsRequirement(version, requirement);
  }

  /** A commit of the same package that suits all these entries, if it has one. */
  async findFor({ name, url }: Pin, entries: readonly Dependency[]): Promise<Pin | null> {
    const pin = await this.choose(name, url, entries);
    for (const entry of entries) if (pin && !(await this.suits(pin, entry))) return null;
    return pin;
  }

  /** Moves a pin to a commit that suits all these entries, and tells whether there was one. */
  async reconcile(from: Pin, entries: readonly Dependency[]): Promise<boolean> {
    const pin = await this.findFor(from, entries);
    if (!pin || this.moves.has(JSON.stringify(pin))) return false;
    this.moves.add(JSON.stringify(pin));
    this.current.set(pin.name, pin);
    return true;
  }

  private async chooseFirst(url: string, entry: Dependency): Promise<Pin> {
    const pin = await this.choose(importName(entry.name), url, [entry]);
    if (pin) return pin;
    const releases = await (await this.startFetching(entry.name)).releasesOf(url);
    const message = `no release of \`${entry.name}\` meets "${entry.requirement}"`;
    throw new ToolError(VERSION_CONFLICT, message, [
      `its last releases are ${releases.slice(-5).join(", ")}`,
    ]);
  }

  private async choose(
    name: string,
    url: string,
    entries: readonly Dependency[],
  ): Promise<Pin | null> {
    if (this.context.policy.lockfile === "require") {
      const message = `${LOCK_FILE} has no commit for this \`${name}\`, and --locked forbids choosing one`;
      throw new ToolError("E0952", message, [`run \`nexacore check\`, and commit ${LOCK_FILE}`]);
    }
    const ruledOut = this.ruledOut.filter((pin) => pin.name === name);
    return (await this.startFetching(name)).choose({ name, url, entries, ruledOut });
  }

  private async startFetching(name: string): Promise<Fetcher> {
    const { folder, policy } = this.context;
    if (policy.network === "never") {
      throw new ToolError("E0953", `\`${name}\` has not been fetched yet`, [
        "`nexacore check` fetches it",
      ]);
    }
    this.shared.fetcher ??= new (await import("../git/fetcher.ts")).Fetcher(folder, policy);
    return this.shared.fetcher;
  }
}

function hasCommit(pins: readonly Pin[], { name, commit }: Pin): boolean {
  return pins.some((pin) => pin.name === name && pin.commit === commit);
}
