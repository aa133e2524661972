// Secrets may fill the places that their placeholders hold in a reviewed build, but must not change anything else.

import { refuseCutSecrets } from "../../compile/helm/whole-secrets.js";
import type { OutputRenderer } from "../../compile/output-renderer.js";
import type { OutputTrace, TracedPiece } from "../../compile/trace.js";
import { fail, type Problems } from "../../diagnostics/index.js";
import { visible } from "../../diff/visible.js";
import { Markup, notesOf, type Piece, placeAt } from "../../template/index.js";
import { type Format, formatOf, treeOf } from "../../validate/read-back/formats.js";
import { READ_BACK_HINT } from "../../validate/read-back/index.js";
import { lossesIn } from "../../validate/read-back/judge.js";
import { type Stretch, startsOf, stretchesOf } from "../../validate/read-back/stretches.js";
import { BRANCH_HINT, byCourse } from "./branches.js";
import { embeddedSecrets, losesLineBreaks } from "./embedded.js";
import { fills, firstUnfilled, hasPlaceholder, isPlaceholder } from "./fills.js";

/** Holds the files of a traced compile with the real values against those of one with placeholders. */
export function compareOutputs(
  reviewed: OutputRenderer,
  real: OutputRenderer,
  secrets: readonly string[],
  problems: Problems,
): void {
  const paths = [...reviewed.outputs.keys(), ...real.outputs.keys()];
  if (paths.some((path) => reviewed.outputs.has(path) !== real.outputs.has(path))) {
    problems.attempt(() => refuseOtherPaths(reviewed, real));
    return;
  }
  for (const [path, { file, jobs }] of reviewed.outputs) {
    const made = real.outputs.get(path);
    if (!made || jobs.length === 0 || Buffer.compare(file.bytes, made.file.bytes) === 0) continue;
    const pair = new Pair(path, reviewed.traceOutput(jobs), real.traceOutput(made.jobs));
    pair.warnOfOtherText(problems);
    const format = formatOf(path);
    if (format) problems.attempt(() => pair.refuseOtherData(format, secrets, problems));
  }
}

/** A path that only the real values give may hold a secret, so its source is named. */
function refuseOtherPaths(reviewed: OutputRenderer, real: OutputRenderer): never {
  const gone = [...reviewed.outputs.keys()].find((path) => !real.outputs.has(path));
  const added = [...real.outputs.values()].find(({ path }) => !reviewed.outputs.has(path));
  const what =
    gone === undefined
      ? `which files \`${added?.jobs[0]?.source}\` gives`
      : `whether there is a file \`${visible(gone)}\``;
  return fail(`a secret decides ${what}, so the result is not the build that was reviewed`, { hint: BRANCH_HINT });
}

/** One output as it was reviewed, and as it is with the real values. */
class Pair {
  /** For each `{{ }}` of the real output, what it printed in the reviewed one. */
  private readonly before = new Map<Piece, string>();

  constructor(
    private readonly path: string,
    private readonly reviewed: OutputTrace,
    private readonly real: OutputTrace,
  ) {
    const prints = ({ pieces }: OutputTrace): Map<string, TracedPiece> =>
      byCourse(pieces.filter(({ printed, job }) => printed !== undefined && !job.data));
    const earlier = prints(reviewed);
    for (const [course, piece] of prints(real)) {
      const text = earlier.get(course)?.text;
      if (text !== undefined) this.before.set(piece, text);
    }
  }

  /** Filters can choose too: `select`, `length`, a key that is looked up. */
  warnOfOtherText(problems: Problems): void {
    for (const [piece, text] of this.before) {
      if (fills(piece.text, text)) continue;
      const place = placeAt(piece);
      if (problems.all.some((one) => one.place?.file === place.file && one.place.line === place.line)) continue;
      problems.warn("with the real secrets this prints something else than in the reviewed build", {
        place,
        hint: BRANCH_HINT,
      });
    }
  }

  refuseOtherData(format: Format, secrets: readonly string[], problems: Problems): void {
    refuseCutSecrets(this.reviewed, this.real);
    const wanted = treeOf(format, this.reviewed.text);
    if (!wanted) return;
    const losses = lossesIn(format, this.real.text, this.secretStretches(format, secrets));
    const cut = new Set([
      ...losses.map(({ stretch }) => stretch.piece),
      ...this.real.pieces.filter((piece) => losesLineBreaks(piece, secrets)),
    ]);
    for (const piece of cut) {
      problems.add({
        severity: "error",
        message: `a reader of \`${visible(this.path)}\` would not get this secret as it is`,
        place: placeAt(piece),
        notes: notesOf(piece.trail),
        hint: READ_BACK_HINT,
      });
    }
    if (cut.size > 0) return;

    // What was printed as text has now been read back, and what `safe` let through may be any structure.
    const sealed = this.real.pieces.map((piece) => {
      const text = this.before.get(piece);
      return text !== undefined && !piece.shape?.written && fills(piece.text, text) ? text : piece.text;
    });
    const got = treeOf(format, this.real.text) && treeOf(format, sealed.join(""));
    const unfilled = got ? firstUnfilled(wanted, got) : wanted;
    if (!unfilled) return;
    fail(`with the real secrets \`${visible(this.path)}\` has other data than was reviewed`, {
      place: this.reviewed.at(unfilled.at)?.place,
      hint: got ? BRANCH_HINT : READ_BACK_HINT,
    });
  }

  /** What a reader of the real output must get as it is. */
  private secretStretches(format: Format, secrets: readonly string[]): Stretch[] {
    const { pieces } = this.real;
    const reviewed = (piece: Piece): string => this.before.get(piece) ?? "";
    const isSecret = (piece: Piece): boolean => isPlaceholder(reviewed(piece));
    const printed = stretchesOf(format, pieces, isSecret).filter(({ piece }) => hasPlaceholder(reviewed(piece)));
    const judged = new Set(printed.map(({ piece }) => piece));
    const starts = startsOf(pieces);
    const embedded = pieces.flatMap((piece, index) => {
      const isMeant = piece.shape?.written || piece.printed instanceof Markup || isSecret(piece);
      if (isMeant || judged.has(piece) || !hasPlaceholder(reviewed(piece))) return [];
      return embeddedSecrets(piece, starts[index] as number, reviewed(piece), secrets);
    });
    return [...printed, ...embedded].sort((a, b) => a.start - b.start);
  }
}
