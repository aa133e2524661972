import { fileAndLine, type Place } from "./source.js";

/** Another place that explains a diagnostic: the include that led there, or the first of two keys. */
export interface Note {
  readonly message: string;
  readonly place?: Place;
}

export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly place?: Place;
  readonly notes?: readonly Note[];
  readonly hint?: string;
  /** The path of the value, if this is about one that is undefined and could be given with `--set`. */
  readonly missing?: string;
  /** The environments in which it arose, when several were compiled. */
  readonly environments?: readonly string[];
}

export type Details = Pick<Diagnostic, "place" | "notes" | "hint" | "missing">;
export type Warn = (message: string, details?: Details) => void;

/** One or more mistakes that a user can fix. Anything else that is thrown is a fault in agc or the system. */
export class AgcError extends Error {
  override readonly name = "AgcError";

  constructor(
    readonly diagnostics: readonly Diagnostic[],
    options?: ErrorOptions,
  ) {
    const lines = diagnostics.map(({ place, message }) => (place ? `${fileAndLine(place)}: ${message}` : message));
    super(lines.join("\n"), options);
  }

  /** The same error with each diagnostic changed, to add a place or a note on the way up. */
  map(change: (diagnostic: Diagnostic) => Diagnostic): AgcError {
    return new AgcError(this.diagnostics.map(change), { cause: this.cause });
  }
}

export function fail(message: string, details: Details = {}): never {
  throw new AgcError([{ severity: "error", message, ...details }]);
}

/** Runs `work`, and gives any error of it that has no place this one. */
export function placing<T>(place: () => Place, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof AgcError ? error.map((one) => (one.place ? one : { ...one, place: place() })) : error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
