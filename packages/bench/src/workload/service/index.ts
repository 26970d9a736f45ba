import { join } from "node:path";
import { writeAtomically } from "@nexacore/system";
import { FIRST_SALT } from "../index.ts";
import { go } from "./go.ts";
import { nexacore } from "./nexacore.ts";
import { queriesOf, type ServiceLanguage } from "./shape.ts";

export const SERVICE_LANGUAGES: Readonly<Record<"nexacore" | "go", ServiceLanguage>> = {
  nexacore,
  go,
};

export const RESOURCES: readonly number[] = Array.from({ length: 20 }, (_, r) => r);

/** The resource that edits change. */
const EDITED = 0;

/** A generated HTTP service on disk, with async handlers, JSON, generics and SQL. */
export class Service {
  readonly folder: string;
  /** The right answer to `GET /salt`, in every language. */
  salt: number;
  private editedSalt: number = FIRST_SALT;
  private queryEdits = 0;

  constructor(
    parent: string,
    private readonly language: ServiceLanguage,
    resources: readonly number[] = RESOURCES,
  ) {
    this.folder = join(parent, language.folder);
    this.salt = resources.length * FIRST_SALT;
    for (const r of resources) {
      this.write(language.storePath(r), language.store(r, queriesOf(r)));
      this.write(language.handlersPath(r), language.handlers(r, FIRST_SALT));
    }
    for (const [file, text] of Object.entries(language.otherFiles(resources))) {
      this.write(file, text);
    }
  }

  /** Saves one function with a body that it has not had before. */
  editBody(): void {
    this.salt++;
    this.editedSalt++;
    this.write(this.language.handlersPath(EDITED), this.language.handlers(EDITED, this.editedSalt));
  }

  /** Saves one query with a text that it has not had before, and gives that text. */
  editQuery(): string {
    const queries = queriesOf(EDITED);
    const find = `${queries.find} and stock > ${++this.queryEdits}`;
    this.write(this.language.storePath(EDITED), this.language.store(EDITED, { ...queries, find }));
    return find;
  }

  private write(file: string, text: string): void {
    writeAtomically(join(this.folder, file), text);
  }
}
