import { expect, test } from "vitest";
import { store } from "../../src/index.js";
import { conf, refusalOf, released, wordsOf } from "./repository.js";

async function atThree() {
  const box = await released();
  for (const text of ["a2\n", "a3\n"]) await box.ship({ "m/a.tpl": text });
  return box;
}

test("a pinned environment stays while the others go on, and catches up after unpin", async () => {
  const box = await released();
  await box.pin();
  await box.ship({ "m/a.tpl": "a2\n" });
  expect(box.read("conf_prod.yaml")).toBe(conf("prod", 1, "_pin: 1\n"));
  expect([box.read("_current/prod/m/a"), box.read("_current/uat/m/a")]).toEqual(["a1\n", "a2\n"]);
  expect(box.ok("check", "-e", "prod")).toBe("prod/1 is pinned, and intact; its sources would change 1 file\n");
  expect(wordsOf((await box.unpin()).warnings)).toContain("run `agc release` before you commit");
  await box.release();
  expect(box.read("conf_prod.yaml")).toBe(conf("prod", 2));
  expect(box.outputs("_current/prod")).toBe("a2\nb1 in 2\n");
});

test("rollback goes back one build at a time, and changes no build", async () => {
  const box = await atThree();
  expect((await box.rollback()).warnings).toEqual([]);
  expect(box.outputs("_current/prod")).toBe("a2\nb1 in 2\n");
  await box.rollback();
  expect(box.sh("agc id -e prod; agc where -e prod").out).toBe(`prod/1\n${box.path("_builds/prod/1")}\n`);
  expect(await refusalOf(box.rollback())).toContain("there is no build before `prod/1`");
  expect(box.git("status", "--short", "_builds")).toBe("");
  expect(await box.faults()).toEqual([]);
  expect((await box.unpin()).warnings).toEqual([]);
  expect(box.git("status", "--short", ".")).toBe("");
});

test("rollback warns when the lower number is a build that was itself rolled back", async () => {
  const box = await atThree();
  await box.rollback();
  box.commit();
  await box.unpin();
  await box.ship({ "m/a.tpl": "a4\n" });
  expect(wordsOf((await box.rollback()).warnings)).toBe(
    "by git's history, `prod` came to `prod/4` from build 2, and not from 3; to go back to that, run `agc pin 2 -e prod`",
  );
});

test("only a build that is there, and intact, can be pinned; a pinned one cannot be retired", async () => {
  const box = await atThree();
  await store.retire(await box.open(), "prod/1");
  box.write({ "_builds/prod/2/m/a": "hotfix\n" });
  expect(await refusalOf(box.pin("9"))).toBe("`prod` has no build `9`; its builds are 1, 2, 3");
  expect(await refusalOf(box.pin("1"))).toContain("`prod/1` is retired");
  expect(await refusalOf(box.pin("2"))).toContain("`prod/2` is not as agc wrote it");
  expect(box.read("conf_prod.yaml")).toBe(conf("prod", 3));
  await box.pin("prod/3");
  expect(await refusalOf(store.retire(await box.open(), "prod/3"))).toContain("`prod/3` is pinned");
});

test("rollback and unpin work while the sources do not compile, and check then says so", async () => {
  const box = await atThree();
  box.write({ "m/a.tpl": "{{ nope }}" });
  await box.rollback();
  expect(box.ok("check", "-e", "prod")).toContain("its sources do not compile");
  await box.unpin();
  expect(box.read("_current/prod/m/a")).toBe("a3\n");
});

test("the fixed path keeps other tools' files, drops old outputs, and loses no hand edit", async () => {
  const box = await released();
  await box.ship({ "m/c.tpl": "c\n" });
  box.write({ "_current/prod/m/state": "mine\n", "_current/prod/m/b": "hotfix\n" });
  expect(await box.faults()).toEqual(["_current/prod edited"]);
  expect(await refusalOf(box.rollback())).toContain("was edited by hand");
  expect(box.read("conf_prod.yaml")).toBe(conf("prod", 2));
  box.git("checkout", "_current");
  await box.rollback();
  expect(box.outputs("_current/prod")).toBe("a1\nb1 in 1\nmine\n");
});

test("a pin on a number that main has since given to another build is refused", async () => {
  const box = await released();
  box.git("checkout", "-qb", "work");
  await box.ship({ "m/a.tpl": "ours\n" });
  box.git("checkout", "-q", "main");
  await box.ship({ "m/a.tpl": "theirs\n" });
  box.git("checkout", "-q", "work");
  await box.pin();
  expect(await refusalOf(box.release())).toContain("`main` has released another build under that number");
});
