// What makes a command that compiles faster, and needs no flag of V8's.

import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { getPriority, setPriority } from "node:os";
import { errors } from "../index.js";

const NICER_BY = 10;
const NICEST = 19;

export function tuneProcess(): void {
  // Each output is a Buffer, and to make a pool of them every 8 KB is slow.
  Buffer.poolSize = 128 * 1024;
  // glibc keeps twice as much freed memory as the largest block that it has seen freed, and gives the rest back. Without
  // this block, which is never touched, V8's optimiser would fetch the same pages again for each function.
  Buffer.allocUnsafeSlow(2 * 1024 * 1024);
  if (process.platform === "linux") lowerOtherThreads();
}

/**
 * V8 optimises in four threads however few cores there are, and on two they take time from the thread that does the
 * work. Linux gives each thread its own priority, and later threads and programs get this one's.
 */
function lowerOtherThreads(): void {
  try {
    // A /proc of another PID namespace would give numbers that mean other processes here.
    if (readlinkSync("/proc/self") !== String(process.pid) || isMachineBusy()) return;
    const priority = Math.min(getPriority() + NICER_BY, NICEST);
    for (const thread of readdirSync("/proc/self/task").map(Number))
      if (thread !== process.pid) setPriority(thread, priority);
  } catch (error) {
    if (errors.errorCode(error) === undefined) throw error;
  }
}

/** Then they would hardly run, and this thread, which waits for them in each collection, would be a third slower. */
function isMachineBusy(): boolean {
  const runnable = Number.parseInt(readFileSync("/proc/loadavg", "utf8").split(" ")[3] ?? "", 10);
  return runnable !== 1;
}
