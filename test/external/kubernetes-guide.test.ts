import { test } from "vitest";
import { expectAsShown, stepsOf } from "../support/pages.js";
import { sandbox } from "../support/sandbox.js";
import { withPrograms } from "./programs.js";

test("the commands of the Kubernetes guide give the output that it shows", () => {
  const box = sandbox();
  Object.assign(box.env, withPrograms(box));
  expectAsShown(stepsOf("docs/guides/kubernetes.md", "console helm"), box);
});
