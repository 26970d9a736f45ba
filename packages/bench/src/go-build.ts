import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Settings } from "./benchmark.ts";
import { measure } from "./measure.ts";
import { go, Workload } from "./workload/index.ts";

const USES_THE_LIBRARY = `package main

import (
\t"fmt"
\t"strconv"
)

func main() { fmt.Println(strconv.Itoa(1)) }
`;

/** The workload in Go, with a build cache of its own. */
export class GoBuild {
  readonly workload: Workload;
  readonly binary: string;
  private readonly env: { GOCACHE: string; GOFLAGS: string };

  constructor(private readonly settings: Settings) {
    this.workload = new Workload(settings.folder, go, settings.modules);
    this.binary = join(this.workload.folder, "big");
    this.env = { GOCACHE: join(settings.folder, "go-cache"), GOFLAGS: "-buildvcs=false" };
  }

  /** In milliseconds. */
  build(): number {
    return measure(["go", "build", "-o", this.binary], this.workload.folder, this.env).milliseconds;
  }

  /** Forgets the workload. Go's standard library stays built, as our C runtime does. */
  makeCold(): void {
    rmSync(this.env.GOCACHE, { recursive: true, force: true });
    rmSync(this.binary, { force: true });
    const folder = join(this.settings.folder, "go-library");
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "main.go"), USES_THE_LIBRARY);
    measure(["go", "build", "main.go"], folder, this.env);
  }
}
