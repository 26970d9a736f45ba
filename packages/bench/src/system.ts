import { readFileSync } from "node:fs";

const MILLISECONDS_PER_TICK = 10;

export function residentMegabytes(pid: number | undefined, when: "now" | "peak"): number {
  const field = when === "now" ? /VmRSS:\s*(\d+)/ : /VmHWM:\s*(\d+)/;
  return Number(field.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) / 1024;
}

export function cpuMilliseconds(pid: number | undefined): number {
  const stat = readFileSync(`/proc/${pid}/stat`, "utf8");
  const afterName = stat.slice(stat.lastIndexOf(")") + 2);
  const [user, system] = afterName.split(" ").slice(11, 13);
  return (Number(user) + Number(system)) * MILLISECONDS_PER_TICK;
}
