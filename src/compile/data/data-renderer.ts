import { posix } from "node:path";
import { bare, describe, isTrue } from "../../data/index.js";
import { AgcError, fail, type Place, Source } from "../../diagnostics/index.js";
import type { Template } from "../../project/index.js";
import type { Setting } from "../../template/index.js";
import { Cell, type Resolver } from "../../values/index.js";
import { type Job, namesAt } from "../job.js";
import { placeIn } from "../paths.js";
import type { TracedPiece } from "../trace.js";
import { Bases } from "./bases.js";
import { readAsData } from "./body.js";
import { explainingToml, formatOf, writeDocuments } from "./formats.js";
import { patched, warnOfLonePatch } from "./patch.js";
import { piecesOf } from "./pieces.js";
import { identityOf, listedObjects, titleOf } from "./resources.js";

interface Made {
  readonly job: Job;
  readonly documents: readonly Cell[];
  readonly helmValues: Cell | undefined;
}

/** Carries out the jobs of data templates. */
export class DataRenderer {
  /** The files of a split template come one after another, and share this. */
  private last: Made | undefined;

  constructor(
    private readonly resolver: Resolver,
    private readonly settingOf: (job: Job) => Setting,
    /** What differs from the resolver's own settings. */
    private readonly more?: Partial<Setting>,
  ) {}

  text(job: Job): string {
    return explainingToml(job, () => writeDocuments(this.documentsOf(job), job, this.resolver.warn));
  }

  pieces(job: Job): TracedPiece[] {
    const { helmValues } = this.make(job);
    return piecesOf(this.text(job), this.documentsOf(job), formatOf(job), helmValues).map((piece) => ({
      ...piece,
      job,
    }));
  }

  /** A job for each document, named by the header's `split`. */
  split(job: Job): Job[] {
    const { templates } = this.resolver.workspace;
    const pattern = job.template?.header?.split as Source;
    const namedAt = pattern.place(0);
    const named = new Map<string, Cell>();
    return this.make(job).documents.map((document, index) => {
      const name = about(document, () => templates.engine.render(templates.of(pattern), this.withDoc(job, document)));
      if (name.trim() === "") fail("`split` gives no name", { place: namedAt, notes: [noteOn(document)] });
      const path = about(document, () => placeIn(posix.dirname(job.path), name.trim(), () => namedAt));
      const rival = named.get(path);
      if (rival) {
        fail(`\`split\` gives two documents the file \`${path}\``, {
          place: namedAt,
          notes: [noteOn(rival), noteOn(document)],
          hint: "put what tells them apart into the name, such as `doc.metadata.name` or `doc.metadata.namespace`",
        });
      }
      named.set(path, document);
      return { ...job, path, namedAt, document: index };
    });
  }

  documentsOf(job: Job): readonly Cell[] {
    const all = this.make(job).documents;
    return job.document === undefined ? all : all.slice(job.document, job.document + 1);
  }

  private make(job: Job): Made {
    const { template, context } = job;
    if (this.last && this.last.job.template === template && this.last.job.context === context) return this.last;
    const setting = { ...this.settingOf(job), ...this.more };
    const body = readAsData(this.resolver, template as Template, namesAt(context), setting).select();
    const source = template?.header?.bases;
    const bases = source && new Bases(this.resolver, source, context, this.more);
    if (!bases) for (const document of body) warnOfLonePatch(document, this.resolver.warn);
    const whole =
      bases?.changed((base) => patched(base, body, (match) => this.matcher(match, job), this.resolver.warn)) ?? body;
    const drafts = splits(job) ? whole.flatMap((draft) => listedObjects(draft) ?? draft) : whole;
    this.last = { job, documents: drafts.map((draft) => new Cell(draft, "")), helmValues: bases?.helmValues };
    return this.last;
  }

  private matcher(match: Cell, job: Job): (document: Cell) => boolean {
    const { templates } = this.resolver.workspace;
    const written = bare(match.force());
    if (typeof written === "boolean") return () => written;
    if (typeof written !== "string")
      fail(`\`_match\` takes an expression, not ${describe(written)}`, { place: match.place, hint: MATCH_HINT });
    const expression = templates.of(new PlacedText(match.place, written));
    const holds = (setting: Setting): boolean => isTrue(templates.engine.evaluate(expression, setting));
    return (document) =>
      about(document, () => {
        const setting = this.withDoc(job, document);
        try {
          return holds(setting);
        } catch (error) {
          // A key that this document lacks is false, but any other name that is missing is a typo.
          const missing = error instanceof AgcError ? (error.diagnostics[0]?.missing ?? "doc.") : "";
          if (!missing.startsWith("doc.")) throw error;
          return holds({ ...setting, rules: { strictUndefined: false, chainUndefined: true } });
        }
      });
  }

  private withDoc(job: Job, doc: Cell): Setting {
    return { ...this.resolver.setting(namesAt(job.context).with({ doc }), job.context.home), ...this.more };
  }
}

const MATCH_HINT = 'write it as `_match: doc.kind == "Service"`';

/** Whether a job stands for a file for each document. What `:out` sends to one file stays together. */
export function splits(job: Job): boolean {
  return job.template?.header?.split !== undefined && !job.joins;
}

/** The text of a value as a source of its own, all of which stands where the value does. */
class PlacedText extends Source {
  constructor(
    private readonly at: Place,
    text: string,
  ) {
    super(at.file, text);
  }

  override place(): Place {
    return this.at;
  }
}

function noteOn(document: Cell): { message: string; place: Place } {
  const title = titleOf(identityOf(document));
  return { message: `for ${title === "" ? "the document" : `\`${title}\``} at`, place: document.place };
}

/** Runs `work`, and says in any error of it which document that arose for. */
function about<T>(document: Cell, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof AgcError)) throw error;
    throw error.map((one) => ({ ...one, notes: [...(one.notes ?? []), noteOn(document)] }));
  }
}
