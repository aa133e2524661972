import { readFileSync, readlinkSync } from "node:fs";
import { hostname } from "node:os";
import { errorCode } from "../diagnostics/index.js";
import { digestOf } from "./manifest.js";

/** The process that made a lock or a scratch folder. It is told by the folder's name, which is never half written. */
export interface Owner {
  /** Where `pid` means that process: one boot of one machine, in one container. */
  readonly machine: string;
  readonly pid: number;
  /** When it started, to tell it from a later process with its pid; `0` where the system does not say. */
  readonly start: string;
}

let self: Owner | undefined;

function thisProcess(): Owner {
  self ??= { machine: machine(), pid: process.pid, start: status(process.pid)?.start ?? "0" };
  return self;
}

/** A name that no other folder has had or will have. */
export function ownedName(prefix: string): string {
  const { machine, pid, start } = thisProcess();
  return `${prefix}${machine}-${pid}-${start}-${Math.random().toString(36).slice(2)}`;
}

export function ownerOf(name: string, prefix: string): Owner | undefined {
  if (!name.startsWith(prefix)) return undefined;
  const [, machine, pid, start] = /^([0-9a-f]+)-([1-9]\d*)-(\d+)-\w*$/.exec(name.slice(prefix.length)) ?? [];
  return machine && start ? { machine, pid: Number(pid), start } : undefined;
}

/** `unknown` is a process elsewhere, or a pid that may have gone to another process. */
export function fateOf({ machine, pid, start }: Owner): "alive" | "dead" | "unknown" {
  if (machine !== thisProcess().machine) return "unknown";
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== "EPERM") return "dead";
  }
  const now = status(pid);
  if (!now) return "unknown";
  return now.start === start && !now.zombie ? "alive" : "dead";
}

function machine(): string {
  const boot = fromProc(() => readFileSync("/proc/sys/kernel/random/boot_id", "utf8"));
  const container = fromProc(() => readlinkSync("/proc/self/ns/pid"));
  return digestOf([hostname(), boot, container].join()).slice(0, 12);
}

function status(pid: number): { zombie: boolean; start: string } | undefined {
  const line = fromProc(() => readFileSync(`/proc/${pid}/stat`, "utf8"));
  // The fields follow the program's name, which is in brackets and may hold anything.
  const fields = line?.slice(line.lastIndexOf(")") + 2).split(" ");
  return fields && { zombie: fields[0] === "Z", start: fields[19] ?? "0" };
}

/** Only Linux has /proc. */
function fromProc(read: () => string): string | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
