import { LIMITS, overLimit } from "../../diagnostics/index.js";

type Container = unknown[] | Map<unknown, unknown>;
/** What each container held at one moment, for those that have changed since. */
type Snapshot = Map<Container, Container>;

/**
 * Remembers what a render changes in place. That serves to undo changes to values that other templates will read,
 * and to go back to the moment of a hole that had to wait.
 */
export class Changes {
  private originals: Snapshot | undefined;
  /** One for each marked moment. A change goes only into the last. */
  private readonly history: Snapshot[] = [];

  constructor(private readonly isolates: boolean) {}

  /** To be called before a value that may outlive the render is changed. */
  keepOriginal(container: Container): void {
    this.keep(container);
    if (!this.isolates) return;
    this.originals ??= new Map();
    remember(this.originals, container);
    if (this.originals.size > LIMITS.changes) overLimit("changes");
  }

  /** To be called before the render's own state is changed: variables, a namespace. */
  keep(container: Container): void {
    const last = this.history.at(-1);
    if (last) remember(last, container);
  }

  /** Whether every value is as it will be again when the render has ended. */
  get noneYet(): boolean {
    return this.isolates && !this.originals;
  }

  undo(): void {
    if (this.originals) this.restore(this.originals);
  }

  mark(): number {
    return this.history.push(new Map()) - 1;
  }

  /** Forgets the last mark, which nothing will go back to. */
  unmark(): void {
    const dropped = this.history.pop() as Snapshot;
    const last = this.history.at(-1);
    if (last) for (const [container, held] of dropped) if (!last.has(container)) last.set(container, held);
  }

  /** Runs `work` with everything as it was at `mark`. Going back is itself a change, so `work` may go back too. */
  asAt<Result>(mark: number, work: () => Result): Result {
    const since = this.history.slice(mark).reverse();
    this.mark();
    try {
      for (const snapshot of since) this.restore(snapshot);
      return work();
    } finally {
      for (const [container, held] of this.history.pop() as Snapshot) refill(container, held);
    }
  }

  private restore(snapshot: Snapshot): void {
    for (const [container, held] of snapshot) {
      this.keep(container);
      refill(container, held);
    }
  }
}

function remember(snapshot: Snapshot, container: Container): void {
  if (!snapshot.has(container)) snapshot.set(container, container instanceof Map ? new Map(container) : [...container]);
}

function refill(container: Container, held: Container): void {
  if (container instanceof Map) {
    container.clear();
    for (const [key, value] of held.entries()) container.set(key, value);
  } else {
    container.length = 0;
    for (const item of held) container.push(item);
  }
}
