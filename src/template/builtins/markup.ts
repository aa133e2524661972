import type { Rules, Value } from "../../data/index.js";
import { Markup } from "../special-values.js";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", "'": "&#39;", '"': "&#34;" };

export function escapeHtml(text: string): string {
  return text.replace(/[&<>'"]/g, (character) => ENTITIES[character] as string);
}

/** `text`, which is that of `value`, escaped unless the value is marked safe. */
export function escapeUnlessSafe(value: Value, text: string): string {
  return value instanceof Markup ? text : escapeHtml(text);
}

/** In Jinja2 safe text escapes whatever is added to it. Outside `--compat` nothing is escaped unasked. */
export function escapesOthers(value: Value, rules: Rules): boolean {
  return value instanceof Markup && rules.printing === "python";
}

/** `text`, marked safe if the value that it was made from is. */
export function asSafeAs(original: Value, text: string): Value {
  return typeof original === "object" && original instanceof Markup ? new Markup(text, original.escaped) : text;
}
