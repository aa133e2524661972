import { test } from "vitest";
import { AWKWARD_CHANGES, expectPatchToApply } from "../diff/patches.js";

test.each(AWKWARD_CHANGES)("`patch -p1` applies a patch of %s", (_name, before, after) =>
  expectPatchToApply(["patch", "-p1", "--batch"], before, after),
);
