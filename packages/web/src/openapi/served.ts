/** The documents that a program serves through `App.docs`. */
import { type Database, query, storedValue } from "@nexacore/query";
import {
  isInTestsFolder,
  itemSummary,
  type ModuleId,
  PROGRAM,
  printJson,
  programModules,
} from "@nexacore/semantics";
import { followed, itemsWithApps, usesWeb } from "../routes/apps.ts";
import type { App, Route } from "../routes/values.ts";
import { describeApp } from "./document.ts";

/**
 * A document, and the marks by which `stdlib/web/internal/docs.nx` matches it to a running App. A
 * mark is a route, such as `GET /users`, or the number of a call site that shaped the App. The App
 * has all the marks in `always`, and may have those in `sometimes`.
 */
export interface ServedDocument {
  readonly always: readonly string[];
  readonly sometimes: readonly string[];
  /** The App may have marks that neither list holds. */
  readonly hasGaps: boolean;
  readonly text: string;
}

/** A function or a test that handles an App. */
interface AppUser {
  readonly key: string;
  readonly isTest: boolean;
  /** The keys of the functions that it calls with an App, or for one. */
  readonly entered: readonly string[];
  readonly documents: readonly ServedDocument[];
}

/** For a program with no errors. */
export function servedDocuments(db: Database, includesTests: boolean): ServedDocument[] {
  if (!usesWeb(db, PROGRAM)) return [];
  const users = programModules(db, PROGRAM)
    .flatMap((module) => appUsers(db, module))
    .filter(({ isTest }) => includesTests || !isTest);
  // A function that is given an App knows less of it than its caller does.
  const entered = new Set(users.flatMap((user) => user.entered));
  return users.filter(({ key }) => !entered.has(key)).flatMap((user) => user.documents);
}

const appUsers = query(
  "appUsers",
  (db: Database, module: ModuleId): AppUser[] =>
    itemsWithApps(db, module).map((item) => {
      const { entered, served } = followed(db, item);
      const isTest = isInTestsFolder(module) || itemSummary(db, item)?.header.kind === "test";
      const documents = served
        .filter(({ app }) => app.routes.some(({ target }) => target.kind === "docs"))
        .map(({ app }) => documentOf(db, app));
      return { key: item.key, isTest, entered: [...entered], documents };
    }),
  { persist: storedValue() },
);

function documentOf(db: Database, app: App): ServedDocument {
  const marks = (areCertain: boolean): string[] => [
    ...app.routes
      .filter((route) => app.conditionalRoutes.has(route) !== areCertain)
      .map(({ method, pattern }) => `${method} ${pattern}`),
    ...[...app.sites]
      .filter(([, isCertain]) => isCertain === areCertain)
      .map(([site]) => String(site)),
  ];
  const isElsewhere = ({ target }: Route): boolean => target.kind === "docs" && !target.isPathKnown;
  return {
    always: marks(true),
    sometimes: marks(false),
    hasGaps: app.gaps.length > 0 || app.routes.some(isElsewhere),
    text: printJson(describeApp(db, app).document),
  };
}
