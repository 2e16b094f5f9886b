import { spawnSync } from "node:child_process";
import { join } from "node:path";

export interface Measurement {
  wallSeconds: number;
  /** Of all threads, user and system. */
  cpuSeconds: number;
  peakMB: number;
  stdout: string;
}

const PRINT_USAGE = `data:text/javascript,${[
  'process.on("exit",()=>console.error("usage",JSON.stringify(process.resourceUsage())))',
  'process.env.FIRMCAP_BENCH_PID||=process.pid;process.on("SIGUSR2",()=>process.exit(0))',
].join(";")}`;

/** A study's checker that ends the measured command as soon as it is asked about a nomination. */
export const ENDING_CHECKER = { command: ["sh", "-c", 'kill -USR2 "$FIRMCAP_BENCH_PID"; sleep 1'] };

/** Runs the `firmcap` command that is built in a project's folder. FIRMCAP_NODE names another Node binary. */
export function measureCommand(project: string, args: string[]): Measurement {
  const started = performance.now();
  const run = spawnSync(
    process.env.FIRMCAP_NODE ?? process.execPath,
    ["--import", PRINT_USAGE, join(project, "dist/cli/main.js"), ...args],
    { encoding: "utf8", maxBuffer: Infinity },
  );
  const wallSeconds = (performance.now() - started) / 1000;
  const printed = [...run.stderr.matchAll(/^usage (.*)$/gm)].at(-1);
  // A rejected booking exits with 1, and so does a crash, which prints no result.
  if (!printed || !(run.status === 0 || (run.status === 1 && run.stdout))) {
    throw new Error(`firmcap ${args.join(" ")} failed in ${project}: ${run.stderr}`);
  }
  const { userCPUTime, systemCPUTime, maxRSS }: NodeJS.ResourceUsage = JSON.parse(printed[1]);
  const cpuSeconds = (userCPUTime + systemCPUTime) / 1e6;
  return { wallSeconds, cpuSeconds, peakMB: (maxRSS * 1024) / 1e6, stdout: run.stdout };
}
