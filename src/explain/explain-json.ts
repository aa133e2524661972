import { showingCiphertext, type Value, writeJson } from "../data/index.js";
import type { Place } from "../diagnostics/index.js";
import type { Explanation } from "./explainer.js";
import type { LineExplanation } from "./output-explainer.js";

/** The fields of the library's result. Values keep their order and their exact numbers. */
export function explanationJson(explanation: Explanation | LineExplanation): string {
  const data = "output" in explanation ? lineData(explanation) : valueData(explanation);
  return `${showingCiphertext(() => writeJson(data, { indent: "  " }))}\n`;
}

function lineData({ output, source, via, madeFor, conditions, reads }: LineExplanation): Value {
  return fields({
    output: placeData(output),
    source: placeData(source),
    via: via.map(placeData),
    madeFor: madeFor && placeData(madeFor),
    conditions: conditions.map((one) =>
      fields({ ...one, place: placeData(one.place), reads: one.reads.map(valueData) }),
    ),
    reads: reads.map(valueData),
  });
}

function valueData({ path, value, other, place, candidates, reads, parts }: Explanation): Value {
  return fields({
    path,
    value: other ? undefined : value,
    other,
    place: place && placeData(place),
    candidates: candidates.map((one) => fields({ place: placeData(one.place), reason: one.reason })),
    reads: reads.map(valueData),
    parts: parts.map(valueData),
  });
}

function placeData({ file, line, text }: Place): Value {
  return fields({ file, line, text });
}

function fields(record: Readonly<Record<string, Value | undefined>>): Value {
  return new Map(Object.entries(record).filter((entry): entry is [string, Value] => entry[1] !== undefined));
}
