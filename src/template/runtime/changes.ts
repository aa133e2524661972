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
  private marks = 0;
  /** Nobody else sees the render's own state, so it stays at the moment that was last gone back to. */
  private readonly own = new Timeline();
  private readonly shared = new Timeline();
  /** While at an earlier moment: that, the shared values' other state, and what has been changed there. */
  private visit: { readonly mark: number; readonly shared: Snapshot; readonly changed: Snapshot } | undefined =
    undefined;

  constructor(private readonly isolates: boolean) {}

  /** To be called before a value that may outlive the render is changed. */
  keepOriginal(container: Container): void {
    this.keep(container, this.shared);
    if (!this.isolates) return;
    this.originals ??= new Map();
    remember(this.originals, container);
    if (this.originals.size > LIMITS.changes) overLimit("changes");
  }

  /** To be called before the render's own state is changed: variables, a namespace. */
  keep(container: Container, timeline = this.own): void {
    if (this.visit) remember(this.visit.changed, container);
    else if (this.marks > 0) timeline.keep(this.marks, container);
  }

  /** Whether every value is as it will be again when the render has ended. */
  get noneYet(): boolean {
    return this.isolates && !this.originals;
  }

  willUndo(value: unknown): boolean {
    return this.originals?.has(value as Container) ?? false;
  }

  undo(): void {
    if (!this.originals) return;
    for (const [container, held] of this.originals) {
      this.keep(container, this.shared);
      refill(container, held);
    }
  }

  mark(): number {
    return ++this.marks;
  }

  /** Forgets the last mark, which nothing will go back to. */
  unmark(): void {
    this.own.drop(this.marks);
    this.shared.drop(this.marks--);
  }

  /** Once the render has ended: runs `work` with everything as it was at `mark`. `work` may go back too. */
  asAt<Result>(mark: number, work: () => Result): Result {
    const outer = this.visit;
    const changed: Snapshot = new Map();
    if (outer) [outer.changed, outer.shared].forEach(swap);
    const shared = this.shared.heldAt(mark);
    this.own.moveTo(mark);
    swap(shared);
    this.visit = { mark, shared, changed };
    try {
      return work();
    } finally {
      [changed, shared].forEach(swap);
      this.visit = outer;
      if (outer) {
        this.own.moveTo(outer.mark);
        [outer.shared, outer.changed].forEach(swap);
      }
    }
  }
}

/** The containers that changed after a mark, with what they held before; or, once taken back, after. */
interface Step {
  mark: number;
  readonly snapshot: Snapshot;
}

/** The changes to some containers, in steps that can be taken back and made again. */
class Timeline {
  private readonly steps: Step[] = [];
  private takenBack = 0;

  keep(mark: number, container: Container): void {
    let last = this.steps.at(-1);
    if (last?.mark !== mark) {
      last = { mark, snapshot: new Map() };
      this.steps.push(last);
    }
    remember(last.snapshot, container);
  }

  /** What changed after the last mark now counts as after the one before. */
  drop(mark: number): void {
    const [before, last] = [this.steps.at(-2), this.steps.at(-1)];
    if (last?.mark !== mark) return;
    last.mark--;
    if (last.mark > 0 && before?.mark !== last.mark) return;
    this.steps.pop();
    for (const [container, held] of last.snapshot)
      if (!before?.snapshot.has(container)) before?.snapshot.set(container, held);
  }

  /** What the containers that have changed since `mark` held then. No step may have been taken back. */
  heldAt(mark: number): Snapshot {
    const held: Snapshot = new Map();
    for (let index = this.steps.length - 1; (this.steps[index]?.mark ?? 0) >= mark; index--) {
      for (const [container, before] of (this.steps[index] as Step).snapshot) held.set(container, before);
    }
    return held;
  }

  moveTo(mark: number): void {
    const { steps } = this;
    let made = steps.length - this.takenBack;
    while (made > 0 && (steps[made - 1] as Step).mark >= mark) swap((steps[--made] as Step).snapshot);
    while (made < steps.length && (steps[made] as Step).mark < mark) swap((steps[made++] as Step).snapshot);
    this.takenBack = steps.length - made;
  }
}

/** Exchanges what each container holds with what the snapshot has for it. */
function swap(snapshot: Snapshot): void {
  for (const [container, held] of snapshot) {
    snapshot.set(container, copyOf(container));
    refill(container, held);
  }
}

function copyOf(container: Container): Container {
  return container instanceof Map ? new Map(container) : [...container];
}

function remember(snapshot: Snapshot, container: Container): void {
  if (!snapshot.has(container)) snapshot.set(container, copyOf(container));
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
