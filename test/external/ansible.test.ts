import fc from "fast-check";
import { between, compareWithPython, listOf, mapOf, nested, oneOf, several, source, textOf } from "./expressions.js";
import { DOCUMENT, DUMP_ARGUMENTS, LONG_TEXT, SHARING } from "./yaml-samples.js";

const TEXT = textOf([..."ab1 '\"$\\\n.*-_é😀#~"]);
const BOOLEAN = oneOf("true false");
const KEY = oneOf("'a' 'b' 'c'");
const SCALAR = oneOf("1 2 1.0 true none 'a' 'A' 'null' ''");
const DATA = nested(SCALAR, KEY, 2);
const MAP = mapOf(KEY, fc.oneof(DATA, listOf(SCALAR), mapOf(KEY, listOf(SCALAR))));
const SUBJECT = textOf([..."aabbA1 -\né٣😀_"], 10);

const ATOM = oneOf(String.raw`a a b b A 1 é 😀 . - \w \W \d \s \S \n \. \x61 [ab] [^a] [a-c\d] [^\W\d] []a] [\s-] {`);
const REPEAT = fc.constantFrom("", "", "", "", "*", "+", "?", "*?", "+?", "??", "{2}", "{,2}", "{1,}");
const ANCHOR = oneOf(String.raw`^ $ \b \B \A \Z (?<=a) (?<!b) (?=a) (?!b) (?#c) \1 |`);
const sequence = (...kinds) =>
  several(fc.oneof(source`${ATOM}${REPEAT}`, source`${ATOM}${REPEAT}`, ANCHOR, ...kinds), 3);
const GROUP = source`(${["", "", "?:", "?P<n>", "?s:", "?m:"]}${sequence()})${REPEAT}`;
const PATTERN = source`${["", "", "", "(?i)", "(?s)", "(?x) ", "(?a)"]}${sequence(GROUP, GROUP)}`.map((text) =>
  JSON.stringify(text),
);
const REPLACEMENT = textOf(["-", "x", "$1", "$&", "\\g<0>", "\\g<0>", "\\1", "\\g<n>", "\\n", "\\\\", "\\."], 2);

const OPERATOR = oneOf("'<' 'le' '==' '!=' '>=' 'gt'");
const versions = (one, type) => source`'${one}' is version('${one}', ${OPERATOR}${[type]})`;
const DIGIT = oneOf("0 1 1 2 10");

compareWithPython(
  {
    to_json: source`${nested(fc.oneof(TEXT, SCALAR), KEY, 3)} | ${oneOf("to_json to_nice_json to_json(indent=1) to_nice_json(2,false) to_json(sort_keys=true,ensure_ascii=false)")}`,
    to_yaml: source`${DOCUMENT} | ${oneOf("to_yaml to_nice_yaml to_nice_yaml(2) to_yaml(default_flow_style=true)")}`,
    "to_yaml with arguments": source`${DOCUMENT} | ${oneOf("to_yaml to_nice_yaml")}(${DUMP_ARGUMENTS})`,
    "to_yaml of long text": source`{'key': [${LONG_TEXT}], ${LONG_TEXT}: (1, 2)} | to_nice_yaml`,
    "to_yaml with anchors": source`(${SHARING}) | to_yaml`,
    "from_json and from_yaml": source`${DATA} | ${oneOf("to_json|from_json to_yaml|from_yaml to_nice_yaml|from_yaml")}`,
    encodings: source`${TEXT} | ${oneOf("b64encode b64encode('utf-16-le') b64encode|b64decode quote hash hash('md5') hash('sha256') hash('sha3_256') hash('blake2b') checksum to_uuid to_uuid('11111111-2222-3333-4444-555555555555') regex_escape regex_escape('posix_basic') split split('a',1)")}`,
    regex_replace: source`${SUBJECT} | regex_replace(${PATTERN}, ${REPLACEMENT}, multiline=${BOOLEAN})`,
    regex_findall: source`${SUBJECT} | regex_findall(${PATTERN}, ${BOOLEAN}, ${BOOLEAN})`,
    regex_search: source`${SUBJECT} | regex_search(${PATTERN}, ignorecase=${BOOLEAN})`,
    "regex_search with groups": source`${SUBJECT} | regex_search('(?P<n>a)?(b|1)', ${[String.raw`'\\1'`, String.raw`'\\2', '\\g<n>'`]})`,
    "match and search": source`${SUBJECT} is ${oneOf("match search")}(${PATTERN}, ${BOOLEAN}, ${BOOLEAN})`,
    combine: source`${MAP} | combine(${MAP}, [${MAP}], recursive=${BOOLEAN}, list_merge=${oneOf("'replace' 'keep' 'append' 'prepend' 'append_rp' 'prepend_rp'")})`,
    items: source`${MAP} | ${oneOf("dict2items dict2items('k','v') dict2items|items2dict dict2items(key_name='k')|items2dict")}`,
    flatten: source`${listOf(nested(SCALAR, KEY, 3))} | flatten(${oneOf("none 0 1 2")}, ${BOOLEAN})`,
    "two lists": source`${listOf(fc.oneof(SCALAR, DATA))} | ${oneOf("union intersect difference zip product")}(${listOf(SCALAR)})`,
    product: source`${listOf(SCALAR, 3)} | product(repeat=${between(0, 3)})`,
    choices: source`${fc.oneof(DATA, oneOf("'yes' 'ON' 'True' '1' 'y' 'no' 0 nothing"))} | ${oneOf("bool ternary('y','n') ternary('y','n','-') mandatory")}`,
    comment: source`${textOf(["a", " ", "\n"])} | comment(${oneOf("'plain' 'c' 'cblock' 'erlang' 'xml'")}${["", ", decoration='; '", ", prefix='', postfix=''", ", prefix_count=2, postfix_count=0", ", beginning='<', end='>', prefix='\\n'"]})`,
    paths: source`${textOf([..."ab./"], 6)} | ${oneOf("basename dirname splitext")}`,
    urlsplit: source`'${["", "http://", "HTTPS://", "//", "mailto:"]}${["", "u@", "u:p:q@"]}${["", "Host.test", "[::1]"]}${["", ":", ":80", ":x"]}${["", "/", "/a;b"]}${["", "?q=1"]}${["", "#f?"]}' | urlsplit${["", "('port')", "('hostname')"]}`,
    "loose versions": versions(source`${DIGIT}${several(oneOf(".0 .1 .10 .2 a rc1 -1"), 3)}`, ""),
    "strict versions": versions(source`1.${DIGIT}${["", ".0", ".1"]}${["", "a1", "b1", "b10", "c1"]}`, ", strict=true"),
    "semantic versions": versions(
      source`1.0.${DIGIT}${["", "-a", "-a.1", "-1", "-a.b", "-01"]}${["", "+5"]}`,
      ", version_type='semver'",
    ),
    "Python's versions": versions(
      source`${["", "", "1!", "v"]}1${["", ".0"]}${["", "", "a1", "b", "-rc.2"]}${["", "", ".post1", "-2"]}${["", "", ".dev1"]}${["", "", "+a", "+1"]}`,
      ", version_type='pep440'",
    ),
  },
  {
    args: ["ansible"],
    // Patterns that JavaScript would match differently are refused.
    mayRefuse: { regex_replace: 0.15, regex_findall: 0.15, regex_search: 0.15, "match and search": 0.15 },
  },
);
