import { join } from "node:path";
import { importName } from "@nexacore/semantics";
import { ToolError } from "../../errors.ts";
import { statIfPresent } from "../../files/disk.ts";
import { checkoutFolder, verifyCheckout } from "../git/checkouts.ts";
import type { Fetcher } from "../git/fetcher.ts";
import { isSameRepository } from "../git/url.ts";
import { type Dependency, MANIFEST_FILE } from "../manifest.ts";
import type { Checkout } from "../project.ts";
import type { ResolveContext } from "../resolve.ts";
import { LOCK_FILE, type Pin } from "./lockfile.ts";

/** The commit that each git dependency has for now. A pin stays for as long as it suits. */
export class Pins {
  private readonly current: Map<string, Pin>;
  /** No choice is made twice, so the search ends. */
  private readonly tried = new Set<string>();
  private fetcher: Fetcher | null = null;

  constructor(
    private readonly context: ResolveContext,
    locked: readonly Pin[],
  ) {
    this.current = new Map(locked.map((pin) => [pin.name, pin]));
  }

  /** Verified files for the first entry that names a package. Throws a `ToolError`. */
  async checkOut(url: string, entry: Dependency): Promise<Checkout> {
    const known = this.current.get(importName(entry.name));
    const isKept = known && isSameRepository(known.url, url) && (await this.suits(known, entry));
    const pin = isKept ? { ...known, url } : await this.chooseFirst(url, entry);
    this.current.set(pin.name, pin);
    const folder = checkoutFolder(pin);
    const manifest = join(folder, MANIFEST_FILE);
    // Having looked for the manifest, an editor notices when a command has fetched it.
    if (!this.context.files.read(manifest) || !statIfPresent(folder)) {
      await (await this.startFetching(entry)).restore(pin);
      this.context.files.reload(manifest);
    }
    verifyCheckout(pin);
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

  /** Moves a pin to a commit that suits all these entries, and tells whether there was one. */
  async reconcile(
    { name, url }: Pin,
    entries: readonly Dependency[],
    unmet: Dependency,
  ): Promise<boolean> {
    const pin = await this.choose(name, url, entries, unmet);
    if (!pin || this.tried.has(JSON.stringify(pin))) return false;
    for (const entry of entries) if (!(await this.suits(pin, entry))) return false;
    this.tried.add(JSON.stringify(pin));
    this.current.set(name, pin);
    return true;
  }

  private async chooseFirst(url: string, entry: Dependency): Promise<Pin> {
    const pin = await this.choose(importName(entry.name), url, [entry], entry);
    if (pin) return pin;
    const releases = await (await this.startFetching(entry)).releasesOf(url);
    throw new ToolError("E0955", `no release of \`${entry.name}\` meets "${entry.requirement}"`, [
      `its last releases are ${releases.slice(-5).join(", ")}`,
    ]);
  }

  private async choose(
    name: string,
    url: string,
    entries: readonly Dependency[],
    cause: Dependency,
  ): Promise<Pin | null> {
    if (this.context.policy.lockfile === "require") {
      const message = `${LOCK_FILE} has no commit for this \`${cause.name}\`, and --locked forbids choosing one`;
      throw new ToolError("E0952", message, [`run \`nexacore check\`, and commit ${LOCK_FILE}`]);
    }
    return (await this.startFetching(cause)).choose(name, url, entries);
  }

  private async startFetching({ name }: Dependency): Promise<Fetcher> {
    const { folder, policy } = this.context;
    if (policy.network === "never") {
      throw new ToolError("E0953", `\`${name}\` has not been fetched yet`, [
        "`nexacore check` fetches it",
      ]);
    }
    this.fetcher ??= new (await import("../git/fetcher.ts")).Fetcher(folder, policy);
    return this.fetcher;
  }
}
