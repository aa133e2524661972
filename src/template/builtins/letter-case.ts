/** Python's changes and tests of letter case. */

const DIGRAPH = /[\u01c4-\u01cc\u01f1-\u01f3]/;
const GEORGIAN = /[\u10d0-\u10ff]/;
/** Whether a sigma ends its word, and so becomes `ς`, depends on letters beyond the run that is being changed. */
const sigma = (): RegExp => /(?<=\p{Cased}\p{Case_Ignorable}*)(Σ)(?!\p{Case_Ignorable}*\p{Cased})|Σ/gu;
const TITLE_DIGRAPHS = [..."\u01c5\u01c8\u01cb\u01f2"];

/** The form that starts a word, which is not always the capital: `ß` gives `Ss`. */
function titleCase(letter: string): string {
  if (GEORGIAN.test(letter)) return letter;
  const capital = letter.toUpperCase();
  if (DIGRAPH.test(letter)) return TITLE_DIGRAPHS.find((digraph) => digraph.toUpperCase() === capital) as string;
  return capital.replace(/(?<=\p{Cased}).+/u, (rest) => rest.toLowerCase());
}

export function capitalize(text: string): string {
  const [first = ""] = text;
  return titleCase(first) + text.toLowerCase().slice(first.toLowerCase().length);
}

function withSmallSigmas(text: string): string {
  return text.replace(sigma(), (_sigma, final) => (final ? "ς" : "σ"));
}

export function title(text: string): string {
  return withSmallSigmas(text).replace(/\p{Cased}+/gu, capitalize);
}

export function swapCase(text: string): string {
  const smallSigmas = withSmallSigmas(text);
  return text.replace(/(\p{Lowercase}+)|\p{Uppercase}+/gu, (run, lower, at) =>
    lower ? run.toUpperCase() : smallSigmas.slice(at, at + run.length).toLowerCase(),
  );
}

export function foldCase(text: string): string {
  // Capitals bring `ß` and `ss`, or `ς` and `σ`, together; only the dotless i must not meet `i` there.
  return text.replace(/[^\u0131]/gu, (letter) => letter.toLowerCase().toUpperCase().toLowerCase());
}

export function isLower(text: string): boolean {
  return /\p{Lowercase}/u.test(text) && !/[\p{Uppercase}\p{Lt}]/u.test(text);
}

export function isUpper(text: string): boolean {
  return /\p{Uppercase}/u.test(text) && !/[\p{Lowercase}\p{Lt}]/u.test(text);
}

export function isTitle(text: string): boolean {
  return /\p{Cased}/u.test(text) && !/\p{Cased}[\p{Uppercase}\p{Lt}]|(?<!\p{Cased})\p{Lowercase}/u.test(text);
}
