import { bare, isTrue, type Value } from "../../src/data/index.js";
import { didYouMean, fail } from "../../src/diagnostics/index.js";
import {
  asInteger,
  asText,
  disguised,
  isGiven,
  type Maybe,
  type Native,
  native,
  textIn,
} from "../../src/template/index.js";
import { Network } from "./network.js";
import { QUERIES, type Subject } from "./queries.js";

type Version = Network["version"];

/** The common forms of the `ansible.utils` collection's filters. What is no address gives false. */
export const NETWORK_FILTERS: Record<string, Native> = {
  ipaddr: sieve(undefined),
  ipv4: sieve(4),
  ipv6: sieve(6),

  ipwrap: native(["value"], (_call, value: Value) => {
    const wrap = (item: Value): Value => {
      const subject = subjectOf(item, undefined);
      return subject ? answer(subject, "wrap") : item;
    };
    const inner = bare(value);
    if (Array.isArray(inner)) return inner.map(wrap);
    // Only outside a list does a mask become a prefix length.
    const subject = subjectOf(value, undefined);
    return subject ? wrap(answer(subject, "")) : value;
  }),

  ipmath: native(["value", "amount"], (_call, value: Value, amount: Value) => {
    const net = Network.parse(asText(value, "the address")) ?? fail("`ipmath` needs an IP address");
    const ip = net.ip + BigInt(asInteger(amount, "`amount`"));
    return ip >= 0n && ip >> BigInt(net.width) === 0n ? net.show(ip) : fail("the result is no IP address");
  }),

  nthhost: native(["value", "query"], (call, value: Value, query: Value) => {
    const net = subjectOf(value, undefined)?.net;
    const text = call.text(query);
    if (!net || !/^-?\d+$/.test(text) || BigInt(text) >= net.size) return false;
    if (BigInt(text) < -net.size) fail("the network has no such address");
    return net.show(net.first + ((BigInt(text) + net.size) % net.size));
  }),

  ipsubnet: native(["value", "query?", "index?"], (call, value: Value, query: Value = "", index: Maybe) => {
    const net = subjectOf(value, undefined)?.net;
    if (!net) return false;
    if (net.ip !== net.first) {
      fail("`ipsubnet` of an address inside a network is not supported: Ansible's releases disagree on it", {
        hint: "give the address alone, or its network with `ipaddr('subnet')`",
      });
    }
    const text = call.text(query);
    if (text === "") return net.cidr();
    if (!/^\d+$/.test(text)) return positionIn(net, Network.parse(text));
    const at = isGiven(index) ? BigInt(asInteger(call.filter("int", [index]), "`index`")) : undefined;
    if (Number(text) > net.width) return false;
    return net.size === 1n ? supernet(net, Number(text), at ?? 0n) : subnet(net, Number(text), at);
  }),
};

function sieve(version: Version | undefined): Native {
  const apply = (value: Value, query: string): Value => {
    const inner = bare(value);
    if (Array.isArray(inner)) return inner.map((item) => apply(item, query)).filter(isTrue);
    const hidden = disguised(`ipaddr ${query}`, textIn(value) ?? "");
    const subject = hidden === undefined ? subjectOf(value, version) : undefined;
    if (!subject || (version && subject.net.version !== version)) return hidden ?? false;
    return answer(subject, query);
  };
  return native(["value", "query?"], (call, value: Value, query: Value = "") => apply(value, call.text(query)));
}

function subjectOf(value: Value, version: Version | undefined): Subject | undefined {
  const inner = bare(value);
  const isInteger = (typeof inner === "number" || typeof inner === "bigint") && inner > 0;
  const text = isInteger ? String(inner) : textIn(value);
  const net = text ? Network.parse(text, version) : undefined;
  if (!net || !text) return undefined;
  return { net, hasPrefix: text.includes("/"), text: /^[\d/]+$/.test(text) ? net.cidr() : text };
}

/** A query is a name, the number of an address in the network, or a range that the value must lie in. */
function answer(subject: Subject, query: string): Value {
  const { net, text } = subject;
  const named = QUERIES.get(net.size === 1n && /^-?\d+$/.test(query) ? "" : query);
  if (named) return named(net, subject);
  if (/^-?\d+$/.test(query)) {
    const ip = (BigInt(query) < 0n ? net.last + 1n : net.first) + BigInt(query);
    return ip >= net.first && ip <= net.last ? net.cidr(ip) : false;
  }
  const range = Network.parse(query);
  if (range) return range.holds(net) ? text : null;
  return fail(`the query \`${query}\` is not supported`, { hint: didYouMean(query, QUERIES.keys()) });
}

/** The networks round an address, from `prefix` down to the smallest, by position. */
function supernet(net: Network, prefix: number, at: bigint): Value {
  const chosen = Number(at) + (at < 0n ? net.width : prefix);
  if (chosen < prefix || chosen >= net.width || at > net.width / 2) fail("there is no such network round this address");
  const around = net.withPrefix(chosen);
  return around.cidr(around.first);
}

/** One of the subnets of a size, or how many there are. */
function subnet(net: Network, prefix: number, at: bigint | undefined): Value {
  if (prefix < net.prefix) fail(`a /${prefix} is larger than this network`);
  const { size } = net.withPrefix(prefix);
  const count = net.size / size;
  if (at === undefined) return String(count);
  return at >= -count && at < count ? net.withPrefix(prefix).cidr(net.first + ((at + count) % count) * size) : false;
}

function positionIn(net: Network, outer: Network | undefined): Value {
  if (!outer?.holds(net)) return fail("the query must be a prefix length, or a network that holds the value");
  return String((net.first - outer.first) / net.size + 1n);
}
