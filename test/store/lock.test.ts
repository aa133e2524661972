import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { withLock } from "../../src/store/lock.js";
import { ownedName } from "../../src/store/owner.js";
import { sandbox } from "../support/sandbox.js";

const [machine, pid, start] = ownedName("").split("-");
const startOf = (pid) => readFileSync(`/proc/${pid}/stat`, "utf8").split(" ")[21];
const linux = test.runIf(existsSync("/proc/self/stat"));

function lockedBy(...owner) {
  const lock = `.agc-lock-${owner.join("-")}-x`;
  const box = sandbox({ [`${lock}/0/half-written`]: "" });
  return { ...box, lock, take: (work = () => "taken") => withLock(box.root, work) };
}

linux("a living process's lock is waited for", async () => {
  const box = lockedBy(machine, pid, start);
  const work = vi.fn();
  const taken = box.take(work);
  await sleep(200);
  expect(work).not.toHaveBeenCalled();
  rmSync(box.path(box.lock), { recursive: true });
  await taken;
  expect(work).toHaveBeenCalledOnce();
});

linux("a lock is cleared away when its pid has gone to another process", async () => {
  const box = lockedBy(machine, pid, 1);
  expect(await box.take()).toBe("taken");
  expect(readdirSync(box.root)).toEqual([]);
});

linux("a lock is cleared away when its process is a zombie", async () => {
  const parent = spawn("sh", ["-c", "sleep 0.2 & echo $!; exec sleep 100"]);
  onTestFinished(() => void parent.kill());
  const zombie = Number(await once(parent.stdout, "data"));
  expect(await lockedBy(machine, zombie, startOf(zombie)).take()).toBe("taken");
  expect(readFileSync(`/proc/${zombie}/stat`, "utf8")).toContain(") Z ");
});

test("a lock from another machine is cleared away once it shows no life", async () => {
  const box = lockedBy("0123456789ab", pid, start);
  expect(await Promise.all([box.take(), box.take()])).toEqual(["taken", "taken"]);
  expect(readdirSync(box.root)).toEqual([]);
});
