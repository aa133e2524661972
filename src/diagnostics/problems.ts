import { AgcError, type Diagnostic, type Warn } from "./error.js";
import { shortLived } from "./lifetime.js";

/** Gathers diagnostics, so that independent errors are reported together and each only once. */
export class Problems {
  /** How often anything was added, repeats included. */
  added = 0;
  /** Told of all that is added, repeats included. */
  observer: ((diagnostic: Diagnostic) => void) | undefined = undefined;
  /** Most never get one. */
  private found: Map<string, Diagnostic> | undefined = undefined;

  readonly warn: Warn = shortLived((message, details) => this.add({ severity: "warning", message, ...details }));

  add(diagnostic: Diagnostic): void {
    this.added++;
    this.observer?.(diagnostic);
    const { place, message, severity } = diagnostic;
    const key = [severity, place?.file, place?.line, place?.column, message].join("\0");
    this.found ??= new Map();
    const known = this.found.get(key);
    if (!known) this.found.set(key, diagnostic);
    else if (known.environments && diagnostic.environments) {
      this.found.set(key, {
        ...known,
        environments: [...new Set([...known.environments, ...diagnostic.environments])],
      });
    }
  }

  /** Runs `work`. If it fails with an `AgcError`, keeps the diagnostics and gives `undefined`. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      return this.keep(error);
    }
  }

  attemptAsync<T>(work: () => Promise<T>): Promise<T | undefined> {
    return work().catch((error: unknown) => this.keep(error));
  }

  private keep(error: unknown): undefined {
    if (!(error instanceof AgcError)) throw error;
    for (const diagnostic of error.diagnostics) this.add(diagnostic);
  }

  get all(): Diagnostic[] {
    return this.found ? [...this.found.values()] : [];
  }

  get warnings(): Diagnostic[] {
    return this.all.filter(({ severity }) => severity === "warning");
  }

  /** Throws if there is an error. The warnings go along, since one of them often explains it. */
  throwErrors(): void {
    if (!this.found) return;
    const errors = this.all.filter(({ severity }) => severity === "error");
    if (errors.length > 0) throw new AgcError([...this.warnings, ...errors]);
  }
}
