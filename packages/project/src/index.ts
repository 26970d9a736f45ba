export { ENV_FILE, loadEnvFile, loadEnvironment } from "./env-file.ts";
export { prepareProjectCache, projectCacheFolder, targetFolder } from "./folders.ts";
export { loadProject } from "./load.ts";
export { locateFile, locateProject, MODULE_FOLDERS, type ProjectLocation } from "./locate.ts";
export { LOCK_FILE, type Pin } from "./lock/lockfile.ts";
export type { CTable } from "./manifest/c-table.ts";
export { asUri } from "./manifest/git-url.ts";
export { MANIFEST_FILE } from "./manifest/manifest.ts";
export { ManifestCache } from "./manifest-cache.ts";
export {
  createMigration,
  MIGRATIONS_FOLDER,
  type MigrationFile,
  problemsOf,
  readMigrations,
} from "./migrations.ts";
export {
  LIBRARY_FILE,
  MAIN_FILE,
  type Package,
  type PackageWithC,
  type Project,
  packagesWithC,
} from "./packages.ts";
export { type DependencyPolicy, READ_ONLY } from "./policy.ts";
