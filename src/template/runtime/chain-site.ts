import type { Site } from "../site.js";

/** A name, or a chain such as `a.b[c].d`. */
export interface ChainSite extends Site {
  /** The name that it starts with, if it does. */
  readonly name: string | undefined;
  /** Whether the name is looked up in the context while the template's own variable is not set. */
  readonly fallsBack: boolean;
  readonly steps: readonly { readonly dotted: boolean; readonly end: number }[];
  /** What is done with the end: it is used, called, asked whether it is defined, or searched by `in`. */
  readonly use: "value" | "call" | "probe" | "keys";
  /** For suggestions. */
  readonly frame: { slots(): Map<string, unknown> };
}
