import fc from "fast-check";
import {
  between,
  compareWithPython,
  FLOAT,
  listOf,
  mapOf,
  nested,
  oneOf,
  several,
  source,
  textOf,
} from "./expressions.js";

const TEXT = textOf([..."aAbB ,-_.\t\n1éßΣǆ😀", "\r\n", "\x1c", "\u00a0", "\ufeff", "ab", "  "]);
const SHORT = textOf([..."ab, 😀"], 2);
const PROSE = textOf(
  ["foo", "a", "well-known", " ", " ", " ", "  ", "--", "-", "\n", "supercalifragilistic", ".", "é😀"],
  30,
);
const SMALL = between(-4, 9);
const BOOLEAN = oneOf("true false");
const INTEGER = fc.oneof(
  SMALL,
  between(-(10 ** 9), 10 ** 9),
  fc.bigInt(-(2n ** 70n), 2n ** 70n).map((n) => `(${n})`),
);
const NUMBER = fc.oneof(INTEGER, FLOAT, FLOAT, BOOLEAN);
const SCALAR = fc.oneof(SHORT, SMALL, oneOf("none true 1.0 2.5"));
const KEY = oneOf("'a' 'B' 'b' 'c' 'Z'");
const DATA = nested(SCALAR, KEY, 2);
const LIST = fc.oneof(listOf(SMALL), listOf(KEY), listOf(SCALAR));
const ROWS = listOf(source`{'n': ${SMALL}, 's': ${KEY}${["", ", 'o': 'x'"]}, 'p': [${SMALL}] }`);
const ATTRIBUTE = oneOf("'n' 's' 'o' 'p.0'");
const BOUND = fc.oneof(SMALL, fc.constant(""));
const PERCENT = source`%${several(oneOf("- + # 0"), 2)}${["", "3", "12"]}${["", ".0", ".2", ".17"]}`;
const SPEC = source`${["", "", "<", "*^", "0=", ">"]}${["", "", "+", " "]}${["", "", "#"]}${["", "", "0"]}${["", "8", "13"]}${["", "", ",", "_"]}`;

compareWithPython(
  {
    arithmetic: source`${NUMBER} ${oneOf("+ - * / // %")} ${NUMBER}`,
    "powers of integers": source`(${INTEGER} | abs) ** ${between(0, 9)}`,
    // Python's last digit is that of the machine's C library, which does not always round correctly.
    "powers of floats": source`'%.11e' % (${NUMBER} | float | abs) ** ${fc.oneof(SMALL, oneOf("0.5 1.5 (-0.3) 7.77"))}`,
    "operators on other kinds": source`${fc.oneof(DATA, LIST, oneOf("(1,2) nothing"))} ${oneOf("+ * in %")} ${fc.oneof(DATA, LIST, SMALL)}`,
    slices: source`${fc.oneof(TEXT, LIST, oneOf("range(7) range(9,0,-2) (1,2,3)"))}[${BOUND}:${BOUND}:${BOUND}]`,
    "% on numbers": source`'${PERCENT}${oneOf("d x X o e f g G s r")}' % ${NUMBER}`,
    "% on anything": source`'${several(oneOf("%s %r %a %5s %.1s %c %% %(a)s %*d x"), 2)}' % ${fc.oneof(DATA, source`(${SCALAR}, ${SCALAR})`)}`,
    "format of integers": source`'{:${SPEC}${["", "d", "x", "X", "b", "o", "e", "%"]}}'.format(${INTEGER})`,
    "format of floats": source`'{:${SPEC}${["", ".0", ".3", ".16"]}${["", "e", "f", "g", "G", "%"]}}'.format(${FLOAT})`,
    "format fields": source`'${several(oneOf("{} {0} {1!r} {k} {k:>4} {{ }} {0[0]} {:{}} {!s:.2} {:05} - {"), 3)}'.format(${DATA}, ${SMALL}, k=${SCALAR})`,
    rounding: source`${NUMBER} | round(${between(-3, 5)}, ${oneOf("'common' 'common' 'ceil' 'floor'")})`,
    "numbers from text": source`${textOf([..."0019 -+._ef٣", "0x", "0b", "nan"], 4)} | ${oneOf("int int(7,0) int(base=16) int(base=2) float float('no')")}`,
    "number filters": source`${fc.oneof(NUMBER, DATA)} | ${oneOf("int float abs filesizeformat filesizeformat(true) round string")}`,
    "text filters": source`${fc.oneof(TEXT, TEXT, DATA)} | ${oneOf("upper lower capitalize title trim trim('a😀') center(9) center(8) wordcount length reverse|list urlencode indent indent(2,true) indent('>',blank=true) first last")}`,
    replace: source`${TEXT}${[".", " | "]}replace(${SHORT}, ${SHORT}, ${between(-1, 3)})`,
    truncate: source`${PROSE} | truncate(${between(2, 40)}, ${BOOLEAN}, ${SHORT}, ${oneOf("0 2 none")})`,
    wordwrap: source`${PROSE} | wordwrap(${between(1, 25)}, ${BOOLEAN}, '|', ${BOOLEAN})`,
    pprint: source`${nested(fc.oneof(PROSE, INTEGER), KEY, 3)} | pprint`,
    escaping: source`${textOf([..."<>&'\" a", "<b>", "<!--", "-->", "&amp;", "&eacute;", "&#65;"])} | ${oneOf("e e|e safe|e e|forceescape striptags tojson safe+'<' e|upper|e safe%'<'")}`,
    "whole values": source`${DATA} | ${oneOf("tojson tojson(2) xmlattr xmlattr(false) urlencode items|list dictsort dictsort(true,reverse=true) dictsort(by='value') list count default(1,true)")}`,
    "text methods": source`${TEXT}.${oneOf("upper lower title capitalize swapcase casefold strip lstrip rstrip split rsplit splitlines expandtabs isalnum isalpha isascii isdecimal isdigit isnumeric isidentifier isprintable isspace islower isupper istitle")}()`,
    "text methods with text": source`${TEXT}.${oneOf("strip lstrip rstrip split rsplit partition rpartition removeprefix removesuffix join startswith endswith count")}(${SHORT})`,
    "text methods with numbers": source`${TEXT}.${oneOf("center( ljust( rjust( zfill( expandtabs( splitlines( split(none, rsplit(none, split('a', rsplit('a',")}${SMALL})`,
    searching: source`${TEXT}.${oneOf("find rfind index rindex count startswith endswith")}(${SHORT}, ${SMALL}, ${SMALL})`,
    "list filters": source`${LIST} | ${oneOf("sort sort(true) sort(case_sensitive=true) unique|list min max sum join('-') first last reverse|list select|list reject('string')|list select('>',2)|list map('string')|list")}`,
    batches: source`${LIST} | ${oneOf("batch slice")}(${SMALL}, ${oneOf("none 'x'")}) | list`,
    attributes: source`${ROWS} | ${oneOf("sort( sort(true, unique( map( map(default=0, groupby( groupby(default='y', groupby(case_sensitive=true, join(")}attribute=${ATTRIBUTE}) | list`,
    selecting: source`${ROWS} | ${oneOf("selectattr rejectattr")}(${ATTRIBUTE}${["", ", 'defined'", ", 'eq', 'a'", ", 'in', [1, 2]", ", 'odd'"]}) | list`,
    tests: source`${fc.oneof(DATA, oneOf("nothing range(2) {}.keys()"))} is ${oneOf("defined undefined none boolean true false integer float number string mapping sequence iterable callable escaped odd even divisibleby(3) lower upper in([1,'a']) eq(1) ne('a') lt(2) ge('a') sameas(true)")}`,
    "list methods": source`${LIST}.${oneOf("count index pop remove append")}(${SCALAR})`,
    "map methods": source`${mapOf(SCALAR, SMALL)}.${fc.oneof(oneOf("items() keys() values() popitem() copy()"), source`${oneOf("get pop setdefault")}(${SCALAR})`)}`,
  },
  { runs: 200 },
);
