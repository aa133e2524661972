// The fleet in Pkl: one class that renders a service's files, and one module of data.
import { confsOf, lines, servicesOf, writeFiles } from "./fleet.mjs";

const SERVICE = String.raw`
class Conf { name: String; number: Int; stage: String; site: String }
class Endpoint { url: String; seconds: Int; open_: Boolean }

const json = new JsonRenderer {}
const yaml = new YamlRenderer {}

class Service {
  conf: Conf
  service: String
  listen: Int
  flags: Map<String, String>
  endpoints: List<Endpoint>
  copies: Int = Map("test", 1, "staging", 2, "live", 5)[conf.stage]
  address: String = "\(service).\(conf.name).shop.test"

  local plainEndpoints = endpoints.map((it) -> Map("url", it.url, "seconds", it.seconds, "open", it.open_))
  local boot = flags.entries.map((it) -> "export \(it.key.toUpperCase())=\"\(it.value)\"\n").add("run \(service) --listen \(listen)\n")
  local nodes = IntSeq(0, 2).toList().flatMap((rack) ->
    IntSeq(0, copies - 1).map((copy) -> "  node \(service)\(copy).\(conf.site)-r\(rack):\(listen + copy)\n"))
  local allowed = endpoints.filter((it) -> it.open_).map((it) -> "  allow \(it.url) for \(it.seconds) s to \(service)\n")
  local variables = flags.keys.toList().sort().map((flag) ->
    "        - name: \(flag.toUpperCase())\n          value: \"\(flags[flag])\"\n")

  files = Map(
    "0_boot.sh", boot.join(""),
    "OWNERS", "the \(service) team\n",
    "proxy.cfg", "backend \(address)\n" + nodes.join("") + allowed.join(""),
    "values.yaml", yaml.renderDocument(Map(
      "service", service, "copies", copies, "address", address, "listen", listen, "flags", flags, "endpoints", plainEndpoints)),
    "vm.json", json.renderDocument(Map(
      "Endpoints", plainEndpoints,
      "Urls", endpoints.map((it) -> it.url),
      "UserData", Map("Fn::Base64", Map("Fn::Join", List("", boot))))),
    "pod.yaml", """
      apiVersion: v1
      kind: Pod
      metadata:
        name: \(service)-\(conf.number)
        annotations:
          service: \(service)
          group: retail
          site: \(conf.site)
      spec:
        containers:
          - name: \(service)
            image: images.shop.test/\(service)
            env:
      \(variables.join(""))
      """
  )
}
`;

const serviceText = ({ service, listen, flags, endpoints }) => `  new shop.Service {
    conf = it
    service = "${service}"
    listen = ${listen}
    flags = Map(${Object.entries(flags).map(([flag, text]) => `"${flag}", "\\(it.stage)-${text}"`)})
    endpoints = List(${endpoints.map(({ url, seconds, open }) => `new shop.Endpoint { url = "${url}"; seconds = ${seconds}; open_ = ${open} }`)})
  }`;

const confText = (conf) =>
  `  new shop.Conf { ${Object.entries(conf)
    .map(([key, value]) => `${key} = ${JSON.stringify(value)}`)
    .join("; ")} }`;

const outputText = (confs) => `import "shop.pkl"
import "services.pkl"
local confs = new Listing {
${lines(confs, confText)}}
output {
  files {
    for (conf in confs) {
      for (one in services.of(conf)) {
        for (name, content in one.files) { ["\\(conf.name)/\\(one.service)/\\(name)"] { text = content } }
      }
    }
  }
}
`;

/** Gives the commands for all environments and for one. */
export function writePklFleet(root, services, environments, one) {
  const confs = confsOf(environments);
  writeFiles(root, {
    "shop.pkl": SERVICE,
    "services.pkl": `import "shop.pkl"\nfunction of(it: shop.Conf) = List(\n${servicesOf(services).map(serviceText).join(",\n")})\n`,
    "all.pkl": outputText(confs),
    "one.pkl": outputText(confs.filter(({ name }) => name === one)),
  });
  const evaluate = (file) => ["pkl", "eval", "--multiple-file-output-path", "out", file];
  return { all: evaluate("all.pkl"), one: evaluate("one.pkl"), pathOf: (name, file) => `out/${name}/${file}` };
}
