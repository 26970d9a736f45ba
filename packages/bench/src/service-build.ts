// Builds the service with one toolchain, in a cache of its own, and checks what was built.

import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { removeTree } from "@nexacore/system";
import { DEBIAN_GO_LIBRARIES } from "./go-toolchain.ts";
import { type Command, measure, NEXACORE } from "./measure.ts";
import { serve } from "./serving.ts";
import { RESOURCES, SERVICE_LANGUAGES, Service } from "./workload/service/index.ts";
import type { ServiceLanguage } from "./workload/service/shape.ts";

export interface Toolchain {
  readonly name: string;
  readonly language: ServiceLanguage;
  readonly command: Command;
  /** From the project's folder. It is inside `target/`, like all else that a build leaves there. */
  readonly binary: string;
  environment(cache: string): NodeJS.ProcessEnv;
}

export const GO: Toolchain = {
  name: "go",
  language: SERVICE_LANGUAGES.go,
  command: ["go", "build", "-buildvcs=false", "-o", "target/service"],
  binary: "target/service",
  environment: (cache) => ({ ...DEBIAN_GO_LIBRARIES, GOCACHE: cache }),
};

export function nexacoreWith(profile: "debug" | "release"): Toolchain {
  return {
    name: profile,
    language: SERVICE_LANGUAGES.nexacore,
    command: [NEXACORE, "build", "--profile", profile],
    binary: `target/${profile}/service`,
    environment: (cache) => ({ NEXACORE_CACHE_DIR: cache, DATABASE_URL: undefined }),
  };
}

/** Both pools connect when they are first used, and `GET /salt` uses neither. */
const UNUSED_DATABASE = "postgres://nobody@127.0.0.1/none";

/** Each method that builds gives the milliseconds of that build alone. */
export class ServiceBuild {
  private readonly folder: string;
  private readonly service: Service;
  private readonly cache: string;
  private readonly librariesOnly: string;

  constructor(
    parent: string,
    private readonly toolchain: Toolchain,
  ) {
    this.folder = join(parent, toolchain.name);
    this.service = new Service(this.folder, toolchain.language);
    this.cache = join(this.folder, "cache");
    this.librariesOnly = join(this.folder, "libraries-only");
  }

  /** Keeps the cache that another, smaller service leaves, for each `cold` build to start from. */
  buildLibraries(): void {
    removeTree(this.cache);
    // Its one resource is none of the measured service's, so only the libraries carry over.
    const other = new Service(join(this.folder, "other"), this.toolchain.language, [
      RESOURCES.length,
    ]);
    this.compile(other);
    cpSync(this.cache, this.librariesOnly, { recursive: true, preserveTimestamps: true });
  }

  withEmptyCache(): Promise<number> {
    this.forgetBuilds();
    return this.build();
  }

  cold(): Promise<number> {
    this.forgetBuilds();
    cpSync(this.librariesOnly, this.cache, { recursive: true, preserveTimestamps: true });
    return this.build();
  }

  afterBodyEdit(): Promise<number> {
    this.service.editBody();
    return this.build();
  }

  async afterQueryEdit(): Promise<number> {
    const query = this.service.editQuery();
    const milliseconds = await this.build();
    if (!readFileSync(this.binary).includes(query)) {
      throw new Error(`${this.binary} lacks the edited query`);
    }
    return milliseconds;
  }

  async build(): Promise<number> {
    const milliseconds = this.compile(this.service);
    const { result } = await serve([this.binary], {
      env: { DATABASE_URL: UNUSED_DATABASE },
      load: async (port) => (await fetch(`http://127.0.0.1:${port}/salt`)).text(),
    });
    if (result.trim() !== String(this.service.salt)) {
      throw new Error(`${this.binary} answered ${result}, not ${this.service.salt}`);
    }
    return milliseconds;
  }

  private get binary(): string {
    return join(this.service.folder, this.toolchain.binary);
  }

  private compile({ folder }: Service): number {
    const { command, environment } = this.toolchain;
    return measure(command, folder, environment(this.cache)).milliseconds;
  }

  private forgetBuilds(): void {
    removeTree(this.cache);
    removeTree(join(this.service.folder, "target"));
  }
}
