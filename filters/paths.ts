import { posix } from "node:path";
import { tuple, type Value } from "../src/data/index.js";
import { fail } from "../src/diagnostics/index.js";
import { asChoice, asText, isOn, type Maybe, type Native, native, textIn } from "../src/template/index.js";

const URL_PARTS = /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is;
const HIGHEST_PORT = 65535;

/** Paths as Python splits them on POSIX, whatever the machine. */
export const PATH_FILTERS: Record<string, Native> = {
  basename: onPath((_folder, name) => name),
  dirname: onPath((folder) => folder.replace(/(?<=[^/])\/+$/, "")),

  splitext: onPath((folder, name) => {
    const dot = name.lastIndexOf(".");
    const hasStem = dot > 0 && /[^.]/.test(name.slice(0, dot));
    return tuple(hasStem ? [folder + name.slice(0, dot), name.slice(dot)] : [folder + name, ""]);
  }),

  path_join: native(["paths"], (call, value: Value) => {
    const parts = textIn(value) === undefined ? call.items(value) : [value];
    if (parts.length === 0) fail("there is no path to join");
    return parts
      .map((part) => asText(part, "each part of a path"))
      .reduce((path, part) => (part.startsWith("/") ? part : path + (/(?:^|\/)$/.test(path) ? "" : "/") + part));
  }),

  relpath: native(["path", "start?"], (call, value: Value, start: Value = ".") => {
    const [to, from] = [call.text(value), call.text(start)];
    if (to === "") fail("the path is empty");
    const leadsUp = [to, from].some((path) => posix.normalize(path).startsWith(".."));
    if (to.startsWith("/") !== from.startsWith("/") || leadsUp) {
      fail("this `relpath` would depend on the working folder", { hint: "give two absolute paths" });
    }
    return posix.relative(`/${from}`, `/${to}`) || ".";
  }),

  urldecode: native(["string"], (_call, value: Value) =>
    asText(value, "the value")
      .replaceAll("+", " ")
      .replace(/(?:%[\da-f]{2})+/gi, (codes) => Buffer.from(codes.replaceAll("%", ""), "hex").toString()),
  ),

  urlsplit: native(["value", "query?"], (call, value: Value, part: Maybe) => {
    const parts = new Map(Object.entries(splitUrl(call.text(value))));
    return isOn(part) ? (parts.get(asChoice(part as Value, "the part of a URL", [...parts.keys()])) as Value) : parts;
  }),
};

function onPath(pick: (folder: string, name: string) => Value): Native {
  return native(["path"], (call, value: Value) => {
    const path = call.text(value);
    const nameStart = path.lastIndexOf("/") + 1;
    return pick(path.slice(0, nameStart), path.slice(nameStart));
  });
}

/** The five parts of a URL. It has none if a bracket in its host is not closed. */
export function urlParts(url: string): Record<"scheme" | "netloc" | "path" | "query" | "fragment", string> | undefined {
  const cleaned = url.replace(/^[\0- ]+|[\t\r\n]/g, "");
  const [, scheme = "", netloc = "", path = "", query = "", fragment = ""] = URL_PARTS.exec(cleaned) as RegExpExecArray;
  const isWhole = netloc.includes("[") === netloc.includes("]");
  return isWhole ? { scheme: scheme.toLowerCase(), netloc, path, query, fragment } : undefined;
}

function splitUrl(url: string): Record<string, Value> {
  const { scheme, netloc, path, query, fragment } = urlParts(url) ?? fail("the URL has a bracket that is not closed");
  const at = netloc.lastIndexOf("@");
  const [, username = null, password = null] = at < 0 ? [] : (/^([^:]*)(?::(.*))?$/s.exec(netloc.slice(0, at)) ?? []);
  const address = netloc.slice(at + 1);
  const [, host = "", port = ""] = /\[([^\]]*)[^:]*:?(.*)/s.exec(address) ?? /([^:]*):?(.*)/s.exec(address) ?? [];
  if (!/^\d*$/.test(port) || Number(port) > HIGHEST_PORT) fail("the port of the URL is not a number up to 65535");
  return {
    fragment,
    hostname: host.replace(/^[^%]*/, (name) => name.toLowerCase()) || null,
    netloc,
    password,
    path,
    port: port === "" ? null : Number(port),
    query,
    scheme,
    username,
  };
}
