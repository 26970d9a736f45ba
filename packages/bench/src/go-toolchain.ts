import { spawnSync } from "node:child_process";

/** The environment in which `go build` finds the libraries that Debian packages. */
export const DEBIAN_GO_LIBRARIES: NodeJS.ProcessEnv = {
  GO111MODULE: "off",
  GOPATH: "/usr/share/gocode",
};

/** Of the first `go` on the PATH, as "Go 1.26.3". Some benchmarks run without one. */
export function goVersion(): string | null {
  const { stdout } = spawnSync("go", ["version"], { encoding: "utf8" });
  const version = /\bgo(\d\S*)/.exec(stdout ?? "")?.[1];
  return version === undefined ? null : `Go ${version}`;
}
