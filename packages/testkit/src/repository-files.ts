import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { REPOSITORY } from "./projects.ts";

export interface RepositoryFile {
  /** From the root of the repository. */
  readonly path: string;
  readonly text: string;
}

const GENERATED = /^(\..*|node_modules|target|dist)$/;

/** The files with this extension under some folders of the repository, sorted. */
export function repositoryFiles(extension: string, folders: string[] = ["."]): RepositoryFile[] {
  return folders.flatMap((folder) =>
    readdirSync(join(REPOSITORY, folder), { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name);
      if (GENERATED.test(entry.name)) return [];
      if (entry.isDirectory()) return repositoryFiles(extension, [path]);
      if (!path.endsWith(extension)) return [];
      return [{ path, text: readFileSync(join(REPOSITORY, path), "utf8") }];
    }),
  );
}

/** The `.nx` files under some folders of the repository; by default, all of them. */
export function sourceFiles(folders?: string[]): RepositoryFile[] {
  return repositoryFiles(".nx", folders);
}
