import { fail } from "../../diagnostics/index.js";

/** HTML's names for U+00A0 to U+00FF, in order. */
const LATIN_1 = `nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3
  acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig
  Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash
  Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc
  euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml
  yacute thorn yuml`;
const BASIC = { amp: "&", lt: "<", gt: ">", quot: '"', AMP: "&", LT: "<", GT: ">", QUOT: '"', COPY: "©", REG: "®" };
const NEED_SEMICOLON = new Map(
  Object.entries({ apos: "'", ndash: "–", mdash: "—", hellip: "…", euro: "€", trade: "™", bull: "•" }),
);

/** Turns HTML's character references back into characters. One that is not known here is an error. */
export function unescapeHtml(text: string): string {
  const latin = LATIN_1.split(/\s+/).map((name, index) => [name, String.fromCharCode(0xa0 + index)] as const);
  const classic = new Map([...latin, ...Object.entries(BASIC)]);
  return text.replace(/&(?:#(\d+|x[\da-f]+)|([a-z][a-z\d]+))(;?)/gi, (all, number, name: string, semicolon) => {
    if (number) return numbered(Number(`0${number}`));
    if (semicolon) return classic.get(name) ?? NEED_SEMICOLON.get(name) ?? unknown();
    const start = [...classic.keys()].find((known) => name.startsWith(known));
    return start === undefined ? all : classic.get(start) + name.slice(start.length);
  });
}

function numbered(code: number): string {
  const character = code <= 0x10ffff ? String.fromCodePoint(code) : unknown();
  return /(?![\t\n\r])[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/u.test(character) ? unknown() : character;
}

function unknown(): never {
  return fail("the text has an HTML character reference that agc does not know", {
    hint: "write the character itself",
  });
}
