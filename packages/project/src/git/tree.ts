// A commit's files are read as blobs, and never checked out: so no filter, hook or submodule runs,
// and no setting of git's changes their bytes.

import { posix } from "node:path";
import { ToolError } from "@nexacore/system";
import { runGit } from "./command.ts";

/** Contents by path. It holds plain files alone. */
export type Tree = ReadonlyMap<string, Buffer>;

const LINK_MODE = "120000";
const FILE_LIMIT = 50_000;
const LINK_HOP_LIMIT = 8;

export async function readTree(repository: string, commit: string): Promise<Tree> {
  const task = `read the commit ${commit}`;
  const listing = await runGit(task, repository, ["ls-tree", "-r", "-z", commit]);
  const entries = [...listing.toString().matchAll(/(\d+) (\w+) (\w+)\t([^\0]*)\0/g)]
    .filter(([, , type]) => type === "blob")
    .map(([, mode, , object, path = ""]) => ({ mode, object, path }));
  requireFewFiles(entries.length);
  const objects = entries.map(({ object }) => `${object}\n`).join("");
  const blobs = await runGit(task, repository, ["cat-file", "--batch"], objects);

  const files = new Map<string, Buffer>();
  const links = new Map<string, string>();
  let offset = 0;
  for (const { mode, path } of entries) {
    if (path.split("/").some((part) => /^(?:\.{0,2}|\.git)$/i.test(part))) {
      throw new ToolError(
        "E0956",
        `the repository has a file with the path ${JSON.stringify(path)}`,
      );
    }
    const start = blobs.indexOf("\n", offset) + 1;
    const size = Number(blobs.toString("latin1", offset, start).split(" ")[2]);
    if (Number.isNaN(size)) {
      throw new ToolError("E0953", `cannot ${task}`, [`delete the damaged copy in ${repository}`]);
    }
    const content = blobs.subarray(start, start + size);
    offset = start + size + 1;
    if (mode === LINK_MODE) links.set(path, targetOf(path, content.toString()));
    else files.set(path, content);
  }
  return withLinksCopied(files, links);
}

function targetOf(link: string, written: string): string {
  const target = posix.join(posix.dirname(link), written).replace(/\/$/, "");
  if (posix.isAbsolute(written) || `${target}/`.startsWith("../")) {
    const message = `the link ${JSON.stringify(link)} leads out of the repository`;
    throw new ToolError("E0956", message, [`it points to ${JSON.stringify(written)}`]);
  }
  return target;
}

/**
 * Replaces each symbolic link with a copy of its target. With no links on disk, no chain of links
 * can lead out of the checkout.
 */
function withLinksCopied(files: Tree, links: ReadonlyMap<string, string>): Tree {
  const all = new Map(files);
  for (const [link, first] of links) {
    let target = first;
    for (let hop = 0; hop < LINK_HOP_LIMIT; hop++) target = links.get(target) ?? target;
    for (const [path, content] of files) {
      if (`${path}/`.startsWith(`${target}/`)) all.set(link + path.slice(target.length), content);
    }
    requireFewFiles(all.size);
  }
  return all;
}

function requireFewFiles(count: number): void {
  if (count <= FILE_LIMIT) return;
  throw new ToolError("E0953", `the repository has more than ${FILE_LIMIT} files`);
}
