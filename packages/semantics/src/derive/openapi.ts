/** Links into the program the OpenAPI document of each App that has `docs`. */
import * as build from "../hir/build.ts";
import { printJson } from "../json/text.ts";
import { standardItem } from "../known.ts";
import { describeApp } from "../openapi/document.ts";
import { servedApps, uniqueBy } from "../routes/apps.ts";
import { listOf, STRING, tupleType } from "../types/type.ts";
import type { Derivation } from "./derivable.ts";
import { derivedBody, NOWHERE, textList } from "./parts.ts";

const ENTRY = tupleType([listOf(STRING), STRING]);

export const derivedDocuments: Derivation = {
  trait: standardItem("web/internal/docs", "HasDocuments"),
  fieldsNeeded: () => [],
  method: (_, { db }) => {
    const all = servedApps(db).flatMap((app) =>
      app.routes.flatMap(({ target }) => (target.kind === "docs" ? [{ app, ...target }] : [])),
    );
    const entries = uniqueBy(all, ({ earlier }) => earlier.join()).map(({ app, earlier }) => {
      const text = build.text(printJson(describeApp(db, app).document), NOWHERE);
      return build.construct(ENTRY, 0, [textList(earlier), text], NOWHERE);
    });
    return derivedBody([], listOf(ENTRY), build.list(ENTRY, entries, NOWHERE));
  },
};
