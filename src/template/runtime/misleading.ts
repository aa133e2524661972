// Text that looks like another kind of value. It comes from `"{{ flag }}"`, a `.env` file or `getenv`.

import { isTrue, type Value } from "../../data/index.js";
import { truthOf } from "../builtins/index.js";
import type { Site } from "../site.js";
import type { Render } from "./render.js";

/** The truth of a condition. */
export function truth(render: Render, site: Site, value: Value): boolean {
  if (typeof value !== "string") return isTrue(value);
  render.site = site;
  return truthOf(render, value);
}

/** A value that is about to be taken for true or false. */
export function tested(render: Render, site: Site, value: Value): Value {
  if (typeof value === "string") truth(render, site, value);
  return value;
}

/** To be called before a text is taken apart into characters. */
export function warnOfListLikeText(render: Render, text: string): void {
  if (!render.rules.guardText || !/^[[{]/.test(text)) return;
  render.warn(
    `this is text that only looks like a ${text[0] === "[" ? "list" : "map"}, so its items are its characters`,
    {
      hint: "add `| from_yaml`; in a values file, `{{ items }}` without quotes stays a list or map",
    },
  );
}
