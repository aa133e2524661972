// The rest of `ansible.builtin`, and what agc has of its collections. ansible.test.ts has the most used filters.

import fc from "fast-check";
import { between, compareWithPython, listOf, mapOf, nested, oneOf, several, source, textOf } from "./expressions.js";

const BOOLEAN = oneOf("true false");
const KEY = oneOf("'a' 'b' 'c'");
const SCALAR = oneOf("0 1 2 10 1.0 true none 'a' 'A' 'b' ''");
const DATA = nested(SCALAR, KEY, 2);
const RECORD = source`{'a': ${SCALAR}${["", ", 'b': [1, 2]", ", 'b': {'c': [3]}", ", 'b': []"]} }`;
const RECORDS = fc.oneof(listOf(RECORD, 4), mapOf(KEY, RECORD));
const NUMBER = fc.oneof(between(-2, 1100), oneOf("0.5 2.5 1024 1048576 1e15 true 'x'"));
const PATH = textOf(["a", "b", "/", "/", "."], 5);

const PATHS = oneOf("a b b.c b[0] b[-1] b[] b[1:] @ *");
const FUNCTIONS = oneOf(
  "length(@) keys(@) values(@) sort(@) max(@) min(@) sum(@) avg(@) reverse(@) type(@) to_string(@) to_number(@) to_array(@) abs(@) ceil(@) floor(@) sort_by(@,&a) max_by(@,&a) min_by(@,&a) map(&a,@) join(`\\\",\\\"`,@) contains(@,`1`) not_null(a,b) merge(@,@) starts_with(@,'a') ends_with(@,'a')",
);
const CONDITION = source`${["", "", "!"]}${PATHS}${["", "==`1`", "!='a'", "<`2`", ">=`1`", "==`true`", "==b", "&&b", "||b"]}`;
const QUERY = source`"${fc.oneof(oneOf("[] [*] * @ [0] [::-1] [].a [*].a *.a [].b[]"), source`[?${CONDITION}]`)}${["", "", "", ".a", ".[a,b]", ".{x:a,y:b}"]}${fc.oneof(oneOf(" |[0]"), source`|${FUNCTIONS}`)}"`;

const IPV4 = source`${oneOf("10 192 0 255")}.${oneOf("0 168 255")}.${oneOf("0 1")}.${oneOf("0 1 5 255 256")}`;
const IPV6 = oneOf(
  ":: ::1 ::1:2 ::1.2.3.4 ::ffff:1.2.3.4 2001:DB8::1 1:0:0:2:0:0:0:3 1:0:2:3:4:5:6:7 fe80::1%eth0 1::2::3 host",
);
const ADDRESS = source`'${fc.oneof(IPV4, IPV6)}'`;
const NETWORK = fc.oneof(
  source`'${IPV4}${["/0", "/8", "/24", "/30", "/31", "/33", "/255.255.0.0", "/0.0.0.255", "/255.0.255.0"]}'`,
  source`'${IPV6}${["/10", "/64", "/126", "/129"]}'`,
);

compareWithPython(
  {
    digests: source`${textOf([..."aé1"])} | ${oneOf("md5 sha1")}`,
    urldecode: source`${textOf(["a", "+", "%", "%41", "%C3%a9", "%ff", "%e2%82", "é"])} | urldecode`,
    from_yaml_all: source`'${several(fc.constantFrom("a: 1\\n", "---\\n", "--- [1]\\n", "# c\\n"), 4)}' | from_yaml_all | list`,
    path_join: source`${fc.oneof(PATH, listOf(PATH, 3))} | path_join`,
    relpath: source`('/' ~ ${PATH}) | relpath('/' ~ ${PATH})`,
    "Windows paths": source`${textOf(["a", "C:", "\\", "\\", "/", "\\\\s\\t"], 5)} | ${oneOf("win_basename win_dirname win_splitdrive")}`,
    type_debug: source`${fc.oneof(DATA, oneOf("(1,2) range(2) {}.keys() ('a'|safe) ('2020-01-02'|to_datetime('%Y-%m-%d'))"))} | type_debug`,
    to_datetime: source`'${["2031", "2032", "2032", "2032", "2032", "31"]}-${["2", "02", "12", "12", "12", "12", "13"]}-${["09", "29"]}${[" 1:02:03", " 1:02:03", "  23:59:59", " 0:0:60", "t10:00:00.5"]}' | to_datetime${["", "", "('%Y-%m-%dT%H:%M:%S.%f')"]}`,
    extract: source`[${oneOf("'a' 'b' 0 5")} | extract(${RECORDS}${["", ", 'a'", ", ['b', 0]"]}) | default('-')]`,
    subelements: source`${RECORDS} | subelements(${oneOf("'b' 'b.c' ['b']")}, ${BOOLEAN})`,
    rekey_on_member: source`${RECORDS} | rekey_on_member(${oneOf("'a' 'a' 'b'")}${["", ", 'overwrite'"]})`,
    "two lists": source`${listOf(fc.oneof(SCALAR, DATA))} | ${oneOf("symmetric_difference zip_longest")}(${listOf(SCALAR)})`,
    "a list and a text": source`${listOf(oneOf("'web1' 'web10' 'db' 'w'"))} | ${oneOf("difference intersect")}('web10')`,
    "permutations and combinations": source`${listOf(SCALAR, 4)} | ${oneOf("permutations combinations")}(${between(-1, 5)})`,
    "logarithms and powers": source`${NUMBER} | ${oneOf("log log(2) log(10) log(1) root root(3) pow(2) pow(0.5) pow(-1)")} | round(12)`,
    human_readable: source`${NUMBER} | human_readable(${BOOLEAN}${["", "", ", 'k'", ", 'M'", ", 'KB'"]})`,
    human_to_bytes: source`'${["1", "2.5", ".5", " 10", ""]}${["", " "]}${["", "K", "kB", "Mb", "GB", "bytes", "Gbit", "X"]}' | human_to_bytes(${oneOf("none none 'M'")}, ${BOOLEAN})`,

    "any and all": source`${listOf(SCALAR, 3)} is ${oneOf("any all")}`,
    "subset and superset": source`${listOf(SCALAR, 2)} is ${oneOf("subset issubset superset issuperset")}(${listOf(SCALAR, 5)})`,
    contains: source`${DATA} is contains(${SCALAR})`,
    "truthy, falsy and nan": source`${fc.oneof(DATA, oneOf("'no' '\\tOff' 'f' '0' 'y' ('nan'|float)"))} is ${oneOf("truthy falsy truthy(true) falsy(convert_bool=true) nan isnan")}`,
    regex: source`${textOf([..."abA\n"], 3)} is regex(${oneOf("'a' 'a|ab' '(?i)a+' 'b$' '(a)(b)?'")}, ${BOOLEAN}, ${BOOLEAN}, ${oneOf("'search' 'match' 'fullmatch'")})`,
    version_compare: source`'1.${between(8, 11).map((text) => text.slice(1, -1))}' is version_compare('1.10', ${oneOf("'<' '=' '>='")})`,
    "URIs and paths": source`'${["", "http://", "file://", "URN:", "mailto:"]}${["", "host", "[::1"]}${["", "/a"]}' is ${oneOf("uri url urn abs is_abs uri(['http']) url(['file'])")}`,
    "a task's result": source`${mapOf(oneOf("'failed' 'changed' 'skipped' 'unreachable' 'started' 'finished'"), BOOLEAN)} is ${oneOf("failed failure succeeded success successful changed change skipped skip reachable unreachable started finished")}`,
    "the results of a loop": source`{'results': [{}, ${several(source`{'changed': ${BOOLEAN} }`, 2, ", ")}]} is changed`,

    json_query: source`[${fc.oneof(RECORDS, listOf(oneOf("1 2 10 1.5")), listOf(KEY))} | json_query(${QUERY})]`,
    ipaddr: source`${NETWORK} | ipaddr(${oneOf("'cidr' 'network' 'netmask' 'hostmask' 'subnet' 'prefix' 'size' 'version' 'revdns' 'bool' 0 3 300 -1 '10.0.0.0/8' '2001:db8::/32'")})`,
    // Ansible prints the lowest usable addresses of IPv6 as IPv4, by mistake.
    "ipaddr's other queries": source`${fc.oneof(NETWORK, ADDRESS).filter((text) => !/^'(?:::|1:0.*\/10)/.test(text))} | ipaddr(${oneOf("'' 'address' 'host' 'host/prefix' 'ip/prefix' 'int' 'ipv6' 'wrap' 'type' 'broadcast' 'size_usable' 'first_usable' 'last_usable' 'next_usable' 'previous_usable' 'range_usable' 'net' 'loopback' 'link-local' 'multicast' 'unicast'")})`,
    "ipv4, ipv6 and ipwrap": source`${fc.oneof(NETWORK, ADDRESS, listOf(fc.oneof(NETWORK, ADDRESS), 3))} | ${oneOf("ipv4 ipv6 ipwrap ipv4('address') ipv6('address')")}`,
    "ipmath and nthhost": source`${NETWORK} | ${oneOf("ipmath nthhost")}(${oneOf("0 1 3 300 -1 -300")})`,
    ipsubnet: source`${oneOf("'10.0.0.0/22' '192.168.4.0/23' '2001:d00::/24'")} | ipsubnet(${between(24, 27)}, ${between(-5, 9)})`,
  },
  { args: ["ansible"] },
);
