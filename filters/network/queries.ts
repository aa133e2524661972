import { integer, type Value } from "../../src/data/index.js";
import { fail } from "../../src/diagnostics/index.js";
import { Network } from "./network.js";

/** A value as `ipaddr` was given it. */
export interface Subject {
  readonly net: Network;
  /** It was written with a `/`. */
  readonly hasPrefix: boolean;
  /** What a query that only sieves gives back. */
  readonly text: string;
}

type Query = (net: Network, subject: Subject) => Value;

const PRIVATE = ["private", "uniqueLocal", "linkLocal", "carrierGradeNat"];

/** What `ipaddr(query)` gives. A query that does not apply to an address gives null. */
export const QUERIES: ReadonlyMap<string, Query> = byEachName({
  "": (net, { hasPrefix }) => (hasPrefix ? net.cidr() : net.show()),
  bool: () => true,
  version: (net) => net.version,
  type: (net) => (net.size > 1n && net.ip === net.first ? "network" : "address"),
  int: (net, { hasPrefix }) => (hasPrefix ? `${net.ip}/${net.prefix}` : integer(net.ip)),
  wrap: (net, { hasPrefix, text }) =>
    net.version === 4 ? text : `[${net.show()}]${hasPrefix ? `/${net.prefix}` : ""}`,
  revdns: reverseName,

  "address ip": (net) => (net.version === 6 || isHost(net) ? net.show() : null),
  host: (net) => (isHost(net) ? net.cidr() : null),
  "address/prefix host/prefix hostnet gateway gw router": (net) =>
    net.size > 2n && (net.ip === net.first || net.ip === net.last) ? false : net.cidr(),
  "ip/prefix": (net) => (net.size === 2n || net.ip !== net.first ? net.cidr() : null),
  cidr: (net) => net.cidr(),

  net: (net) => (net.size > 1n && net.ip === net.first ? net.cidr() : null),
  "network network_id": (net) => net.show(net.first),
  "subnet network/prefix": (net) => net.cidr(net.first),
  broadcast: (net) => (net.size > 2n ? net.show(net.last) : null),
  netmask: (net) => net.show(net.netmask),
  "hostmask wildcard": (net) => net.show(net.size - 1n),
  prefix: (net) => net.prefix,
  size: (net) => integer(net.size),

  size_usable: ({ size }) => integer(size === 2n ? size : size === 1n ? 0n : size - 2n),
  first_usable: usable((net, first) => net.show(first)),
  last_usable: usable((net, _first, last) => net.show(last)),
  range_usable: usable((net, first, last) => `${net.show(first)}-${net.show(last)}`),
  next_usable: usable((net, _first, last) => (net.ip < last ? net.show(net.ip + 1n) : null)),
  previous_usable: usable((net, first) => (net.ip > first ? net.show(net.ip - 1n) : null)),

  "loopback lo": (net, { text }) => (net.range === "loopback" ? text : null),
  "link-local": (net, { text }) => (net.range === "linkLocal" ? text : null),
  multicast: (net, { text }) => (isMulticast(net) ? text : null),
  unicast: (net, { text }) => (isMulticast(net) ? null : text),
  private: (net, { text }) => (isPrivate(net) ? text : null),
  public: (net, { text }) =>
    net.range === "loopback" || isMulticast(net) || isMask(net) || isPrivate(net) ? null : text,
  "ipv4 v4": (net, { text }) => (net.version === 4 ? text : asIpv4(net)),
  "ipv6 v6": (net, { text }) =>
    net.version === 6 ? text : new Network(6, (0xffffn << 32n) + net.ip, net.prefix + 96).cidr(),
});

function byEachName(queries: Record<string, Query>): Map<string, Query> {
  return new Map(Object.entries(queries).flatMap(([names, query]) => names.split(" ").map((name) => [name, query])));
}

function isHost(net: Network): boolean {
  return net.size === 1n || net.ip !== net.first || (net.version === 4 && net.size === 2n);
}

function isMulticast(net: Network): boolean {
  return (Network.parse(net.version === 4 ? "224.0.0.0/4" : "ff00::/8") as Network).holds(net);
}

/** Whether its bits are ones and then zeros, or the reverse. */
function isMask({ ip, width }: Network): boolean {
  return /^(?:1*0*|0*1*)$/.test(ip.toString(2).padStart(width, "0"));
}

function isPrivate(net: Network): boolean {
  const { range } = net;
  const whole = [net.first, net.last].every((end) => net.withPrefix(net.width, end).range === range);
  const isGlobal = range === "unicast" && (net.version === 4 || net.ip >> 125n === 1n);
  if (isGlobal || (whole && PRIVATE.includes(range))) return !isGlobal;
  return fail("`private` and `public` are not supported for a reserved address: Ansible's releases disagree on it", {
    hint: "name the range that you mean, as in `ipaddr('10.0.0.0/8')`",
  });
}

function usable(pick: (net: Network, first: bigint, last: bigint) => Value): Query {
  return (net, { hasPrefix }) => {
    if (!hasPrefix) fail("this query needs a network, such as `10.0.0.0/24`, and not an address");
    const margin = net.size > 2n ? 1n : 0n;
    return net.size > 1n ? pick(net, net.first + margin, net.last - margin) : null;
  };
}

function asIpv4({ ip, prefix }: Network): Value {
  const fits = (ip >> 32n === 0n || ip >> 32n === 0xffffn) && prefix >= 96;
  if (fits) return new Network(4, ip & 0xffffffffn, prefix - 96).cidr();
  return fail("this IPv6 address holds no IPv4 address", {
    hint: "to keep only IPv4 addresses, use the filter `ipv4`",
  });
}

function reverseName(net: Network): string {
  const parts = net.version === 4 ? net.show().split(".") : [...net.ip.toString(16).padStart(32, "0")];
  return `${parts.reverse().join(".")}.${net.version === 4 ? "in-addr" : "ip6"}.arpa.`;
}
