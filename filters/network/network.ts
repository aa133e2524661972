import { isIP } from "node:net";
import type Ipaddr from "ipaddr.js";
import { fail } from "../../src/diagnostics/index.js";

/** Addresses that one release of Python's netaddr reads and another does not: `10.1`, `010.0.0.1`. */
const LOOSE_IPV4 = /^\s*\+?0*(?:1?\d?\d|2[0-4]\d|25[0-5])(?:\s*\.\s*0*(?:1?\d?\d|2[0-4]\d|25[0-5])){0,3}\s*$/;
const WIDTHS = { 4: 32, 6: 128 };

type Version = keyof typeof WIDTHS;

function library(): typeof Ipaddr {
  return require("ipaddr.js");
}

/** An address with a prefix length. The address need not be the network's first. */
export class Network {
  readonly width: number;
  readonly size: bigint;
  readonly first: bigint;
  readonly last: bigint;

  constructor(
    readonly version: Version,
    readonly ip: bigint,
    readonly prefix: number = WIDTHS[version],
  ) {
    this.width = WIDTHS[version];
    this.size = 1n << BigInt(this.width - prefix);
    this.first = ip - (ip % this.size);
    this.last = this.first + this.size - 1n;
  }

  /** `10.0.0.1`, `10.0.0.1/8`, `10.0.0.1/255.0.0.0`, or an address as a number. */
  static parse(text: string, wanted?: Version): Network | undefined {
    const [written = "", length, more] = text.split("/");
    const address = more === undefined ? parseAddress(written, wanted, length !== undefined) : undefined;
    if (!address || length === undefined) return address;
    const prefix = /^\s*\d+\s*$/.test(length) ? Number(length) : prefixOfMask(length, address);
    return prefix !== undefined && prefix <= address.width ? address.withPrefix(prefix) : undefined;
  }

  get netmask(): bigint {
    return (1n << BigInt(this.width)) - this.size;
  }

  withPrefix(prefix: number, ip = this.ip): Network {
    return new Network(this.version, ip, prefix);
  }

  holds(other: Network): boolean {
    return this.version === other.version && this.first <= other.first && other.last <= this.last;
  }

  /** The kind of address, by ipaddr.js's names: `unicast`, `private`, `loopback` and so on. */
  get range(): string {
    return this.parsed(this.ip).range();
  }

  /** An address of this version, as the C library writes it. */
  show(ip = this.ip): string {
    const high = ip >> 32n;
    const endsInIpv4 = this.version === 6 && (high === 0xffffn || (high === 0n && ip > 0xffffn));
    return endsInIpv4
      ? `::${high ? "ffff:" : ""}${new Network(4, ip & 0xffffffffn).show()}`
      : this.parsed(ip).toString();
  }

  cidr(ip = this.ip): string {
    return `${this.show(ip)}/${this.prefix}`;
  }

  private parsed(ip: bigint): Ipaddr.IPv4 | Ipaddr.IPv6 {
    return library().fromByteArray([...Buffer.from(ip.toString(16).padStart(this.width / 4, "0"), "hex")]);
  }
}

function parseAddress(text: string, wanted: Version | undefined, hasPrefix: boolean): Network | undefined {
  const isNumber = /^\d+$/.test(text) && !(hasPrefix && LOOSE_IPV4.test(text));
  if (isNumber) {
    const ip = BigInt(text);
    return ip >> 128n ? undefined : new Network(wanted === 6 || ip >> 32n ? 6 : 4, ip);
  }
  const version = text.includes("%") ? 0 : (isIP(text) as Version | 0);
  if (version === 0) {
    if (!LOOSE_IPV4.test(text)) return undefined;
    fail("a shortened or padded IPv4 address is not supported: Ansible's result depends on its version of netaddr", {
      hint: "write all four numbers, without leading zeros",
    });
  }
  // ipaddr.js would read `::1.2.3.4` as `::ffff:1.2.3.4`.
  const bytes = library()
    .parse(text.replace(/^::(?=\d+\.)/, "0::"))
    .toByteArray();
  return new Network(version, BigInt(`0x${Buffer.from(bytes).toString("hex")}`));
}

function prefixOfMask(text: string, address: Network): number | undefined {
  const mask = isIP(text) === address.version ? parseAddress(text, undefined, false)?.ip : undefined;
  const all = Array.from({ length: address.width + 1 }, (_, prefix) => address.withPrefix(prefix));
  return (all.find(({ netmask }) => netmask === mask) ?? all.find(({ size }) => size - 1n === mask))?.prefix;
}
