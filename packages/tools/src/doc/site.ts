/** The documentation of a package and the standard library, as static files that need no server. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { targetFolder } from "@nexacore/project";
import {
  entriesOf,
  INSTALLATION_FOLDER,
  readIfPresent,
  removeTree,
  UsageError,
  writeAtomically,
} from "@nexacore/system";
import type { Workspace } from "@nexacore/workspace";
import { Catalogue, type Page } from "./catalogue.ts";
import { escapeHtml } from "./html.ts";
import { renderItem } from "./items.ts";

const ASSETS_FOLDER = join(INSTALLATION_FOLDER, "docs", "site");

const GENERATOR = '<meta name="generator" content="nexacore">';

/** After a check without errors. Replaces an earlier site, and gives the path of the front page. */
export function writeSite({ db, project, location }: Workspace): string {
  const folder = join(targetFolder(location), "doc");
  const frontPage = join(folder, "index.html");
  // A lone file does not own the `target/` beside it.
  const isForeign = entriesOf(folder).length > 0 && !readIfPresent(frontPage)?.includes(GENERATOR);
  if (location.kind === "file" && isForeign) {
    throw new UsageError(`\`${folder}\` is not a site that nexacore wrote, so it is left alone`);
  }
  const catalogue = new Catalogue(db, project.root.name);
  const files = new Map<string, string>();
  const searchIndex: [name: string, module: string, address: string, summary: string][] = [];
  for (const page of catalogue.pages) {
    const sections = page.entries.map((entry) => renderItem(db, catalogue, entry));
    for (const { name, summary } of sections.flatMap((section) => section.anchors)) {
      searchIndex.push([name, page.title, `${page.file}#${name}`, summary]);
    }
    const usage =
      page.title === "prelude" ? "Always in scope." : `<code>use ${escapeHtml(page.title)}</code>`;
    const main = `<h1>${escapeHtml(page.title)}</h1><p>${usage}</p>${sections.map((section) => section.html).join("\n")}`;
    const contents = list(page.entries.map(({ name }) => link(`#${name}`, name)));
    files.set(
      page.file,
      renderPage(`${page.title} · ${project.name}`, project.name, "../", contents, main),
    );
  }
  const main = `<h1>${escapeHtml(project.name)}</h1>${overview(catalogue.pages)}`;
  files.set("search-index.js", `globalThis.searchIndex = ${JSON.stringify(searchIndex)};\n`);
  for (const asset of ["style.css", "search.js"])
    files.set(asset, readFileSync(join(ASSETS_FOLDER, asset), "utf8"));

  removeTree(folder);
  writeAtomically(frontPage, renderPage(project.name, project.name, "", "", main));
  for (const [file, text] of files) writeAtomically(join(folder, file), text);
  return frontPage;
}

function overview(pages: readonly Page[]): string {
  const groups = [...new Set(pages.map((page) => page.group))].map((group) => {
    const rows = pages
      .filter((page) => page.group === group)
      .map((page) => {
        const names = page.entries.map(({ name }) => link(`${page.file}#${name}`, name));
        return `<dt>${link(page.file, page.title)}</dt><dd>${names.join(", ")}</dd>`;
      });
    return `<h2>${escapeHtml(group)}</h2><dl>${rows.join("")}</dl>`;
  });
  return groups.join("\n");
}

/** `root` leads from the page to the top of the site. */
function renderPage(
  title: string,
  siteName: string,
  root: string,
  contents: string,
  main: string,
): string {
  return `<!doctype html>
<html lang="en" data-root="${root}">
<meta charset="utf-8">
${GENERATOR}
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${root}style.css">
<script defer src="${root}search-index.js"></script>
<script defer src="${root}search.js"></script>
<header>${link(`${root}index.html`, siteName)}<input type="search" id="search" placeholder="Search (press /)" aria-label="Search" autocomplete="off"></header>
<nav>${contents}</nav>
<ol id="results" hidden></ol>
<main>${main}</main>
</html>
`;
}

function link(address: string, text: string): string {
  return `<a href="${escapeHtml(address)}">${escapeHtml(text)}</a>`;
}

function list(items: readonly string[]): string {
  return `<ul>${items.map((item) => `<li>${item}</li>`).join("")}</ul>`;
}
