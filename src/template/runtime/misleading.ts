// Text that looks like another kind of value. It comes from `"{{ flag }}"`, a `.env` file or `getenv`.

import { isTrue, type Value } from "../../data/index.js";
import type { Site } from "../site.js";
import type { Render } from "./render.js";

const LOOKS_FALSE = /^(?:false|no|off|null)$/i;

/** The truth of a condition. */
export function truth(render: Render, site: Site, value: Value): boolean {
  return isTrue(typeof value === "string" ? tested(render, site, value) : value);
}

/** A value that is about to be taken for true or false. */
export function tested(render: Render, site: Site, value: Value): Value {
  if (typeof value === "string" && value.length <= 5 && render.rules.guardText && LOOKS_FALSE.test(value)) {
    render.site = site;
    render.warn("this is text that only looks false, and so counts as true", {
      hint: "add `| bool`, or compare it with `==`; in a values file, `{{ flag }}` without quotes stays a boolean",
    });
  }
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
