import { type ChildProcess, spawn } from "node:child_process";
import type { Socket } from "node:net";

// Each line on standard input lists the children that are alive. The input ends when this process
// does, however it dies, and whatever was listed last is killed with all its descendants.
const KILL_TREES = `
kill_tree() {
  kill -STOP "$1" || return
  for child in $(cat /proc/"$1"/task/*/children); do kill_tree "$child"; done
  kill -KILL "$1"
}
while read -r line; do alive=$line; done
for pid in $alive; do kill_tree "$pid"; done
`;

const alive = new Set<number>();
let watchdogInput: Socket | null = null;

/** Sees to it that a child does not outlive this process, even if this one gets SIGKILL. */
export function tieToThisProcess(start: () => ChildProcess): ChildProcess {
  watchdogInput ??= startWatchdog();
  const child = start();
  const { pid } = child;
  if (pid === undefined) return child;
  alive.add(pid);
  tellWatchdog();
  child.once("exit", () => {
    alive.delete(pid);
    tellWatchdog();
  });
  return child;
}

/** Kills a child and all its descendants now. */
export function killTree({ pid }: ChildProcess): void {
  if (pid === undefined || !alive.has(pid)) return;
  startWatchdog().end(`${pid}\n`);
}

function tellWatchdog(): void {
  watchdogInput?.write(`${[...alive].join(" ")}\n`);
}

function startWatchdog(): Socket {
  // In a session of its own, so that a signal to our whole group leaves it to do its job.
  const watchdog = spawn("/bin/sh", ["-c", KILL_TREES], {
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
    cwd: "/",
    env: { PATH: "/usr/bin:/bin" },
  });
  watchdog.on("error", () => {}).unref();
  return (watchdog.stdin as Socket).on("error", () => {}).unref();
}
