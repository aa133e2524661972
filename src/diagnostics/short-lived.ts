/**
 * Gives the function back. V8 takes one that is written straight into a property for long-lived, and so keeps all that
 * it refers to, which may be a whole environment's values, until the next full collection.
 */
export function shortLived<Work extends (...args: never[]) => unknown>(work: Work): Work {
  return work;
}
