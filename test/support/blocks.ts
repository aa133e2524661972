import { FENCE, textOf } from "./pages.js";

/** The text of each block of a page that is marked as this language. */
export function blocksOf(page, language) {
  return [...textOf(page).matchAll(FENCE)].flatMap(([, , info, body]) => (info === language ? body : []));
}
