import { posix } from "node:path";
import { jsonKey } from "../data/index.js";
import type { Warn } from "../diagnostics/index.js";
import type { Template } from "../project/index.js";
import { truthOf } from "../template/index.js";
import { asMap, Cell, type Resolver } from "../values/index.js";
import { matchesAny, textsOf } from "./globs.js";
import { type FolderContext, type Job, namesAt, withValues } from "./job.js";
import { placeIn } from "./paths.js";

/** The jobs of one template, as its header says: none, one, or one for each of its outputs. */
export function templateJobs(resolver: Resolver, context: FolderContext, template: Template, path: string): Job[] {
  const { templates, project } = resolver.workspace;
  const { source, header } = template;
  const data = header?.data ?? matchesAny(project.settings.templates?.data ?? [], source.name);
  const job: Job = { path, source: source.name, template, context, data: data !== false };
  if (!header) return [job];

  const { when, outputs } = header;
  const names = namesAt(context);
  if (when) {
    const value = templates.engine.evaluate(templates.of(when), resolver.setting(names, context.home));
    const warn: Warn = (message, details) => resolver.warn(message, { ...details, place: when.place(0) });
    if (!truthOf({ rules: project.rules, warn }, value)) return [];
  }
  if (!outputs) return [job];

  const listed = resolver.layer("", source.name, () => [resolver.read(outputs, names, context.home)]).child("outputs");
  const folder = posix.dirname(path);
  const named = (name: string, { place }: Cell, own: FolderContext): Job[] =>
    name.trim() === "" ? [] : [{ ...job, path: placeIn(folder, name, () => place), namedAt: place, context: own }];
  if (!listed?.keys()) return textsOf(listed, "outputs").flatMap(({ text, cell }) => named(text, cell, context));
  return listed.all().flatMap((output) => {
    const name = jsonKey(output.path.at(-1) ?? "");
    return named(name, output, withValues(context, new Cell(asMap(output.draft, "an output's values"), name)));
  });
}
