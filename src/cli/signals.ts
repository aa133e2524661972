const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Calls `handle` on the first Ctrl-C or the like. From then on, or once the result is called, they end the process. */
export function onEndingSignal(handle: (signal: NodeJS.Signals) => void): () => void {
  const stop = (): void => {
    for (const signal of ENDING_SIGNALS) process.off(signal, listener);
  };
  const listener = (signal: NodeJS.Signals): void => {
    stop();
    handle(signal);
  };
  for (const signal of ENDING_SIGNALS) process.on(signal, listener);
  return stop;
}

/**
 * Lets a write that has begun come to its end before Ctrl-C takes effect. A handler runs only between synchronous
 * stretches, and the library changes the disk within one. If the work fails, its error ends the run instead.
 */
export async function withoutInterruption<T>(work: () => T | Promise<T>): Promise<T> {
  const stop = onEndingSignal((signal) => process.kill(process.pid, signal));
  try {
    const result = await work();
    // A signal that came meanwhile is delivered when the event loop next polls, which is sure between two of these.
    await new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
    return result;
  } finally {
    stop();
  }
}
