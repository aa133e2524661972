import type { Place } from "../../diagnostics/index.js";
import type { Sources } from "../../project/index.js";
import { isYamlOrJson } from "../../validate/documents.js";
import type { Failure } from "../../validate/failure.js";
import { Catalog } from "../../validate/kubernetes/catalog.js";
import { CRD_KIND, type Kind } from "../../validate/kubernetes/definitions.js";
import { checkObjects, kindsDefinedIn } from "../../validate/kubernetes/objects.js";
import { mayHoldObjects } from "../../validate/kubernetes/schema.js";
import type { CheckedBuild } from "./checked-build.js";

/** What holds for all builds that have the same CRDs. */
interface Known {
  readonly own: readonly Kind[];
  readonly results: Map<string, readonly Failure[]>;
}

/** Checks the Kubernetes objects of builds, and those that several builds share only once. */
export class KubernetesCheck {
  private readonly catalog: Catalog;
  private readonly byCrds = new Map<string, Known>();

  constructor(sources: Sources, paths: readonly string[], placeOf: (index: number) => Place) {
    this.catalog = new Catalog(sources, paths, placeOf);
  }

  run(build: CheckedBuild): void {
    const paths = build.dataFiles().filter((path) => isYamlOrJson(path) && mayHoldObjects(build.source(path).text));
    const withCrds = paths.filter((path) => build.source(path).text.includes(CRD_KIND));
    const key = withCrds.map((path) => build.source(path).text).join("\0");
    const known = this.byCrds.get(key) ?? {
      own: kindsDefinedIn(withCrds.flatMap((path) => build.documents(path))),
      results: new Map(),
    };
    this.byCrds.set(key, known);
    for (const path of paths) build.checkOnce(path, known.results, (one) => checkObjects(one, this.catalog, known.own));
  }
}
