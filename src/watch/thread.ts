import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { AgcError } from "../diagnostics/index.js";
import { diagnosticsOf, type Method, type Reply } from "./serve.js";
import type { Session, SessionOptions } from "./session.js";

/**
 * A `Session` in a thread of its own. Node cannot load a module twice in one thread, so only a new one sees an edited
 * filter; and a filter that crashes or never returns takes only its thread with it.
 */
export class SessionThread {
  private readonly worker: Worker;
  private pending: { readonly method: Method; settle(reply: Reply): void } | undefined;
  private death: Reply | undefined;

  constructor(options: SessionOptions) {
    this.worker = new Worker(join(__dirname, "watch-thread.cjs"), { workerData: options })
      .on("message", (reply: Reply) => this.pending?.settle(reply))
      .on("error", (error) => this.die(error))
      .on("exit", () => this.die("a filter, a plugin or the settings ended the build"));
  }

  get isCompiling(): boolean {
    return this.pending?.method === "compile";
  }

  async call<M extends Method>(method: M, ...[argument]: Parameters<Session[M]>) {
    const reply =
      this.death ??
      (await new Promise<Reply>((settle) => {
        this.pending = { method, settle };
        this.worker.postMessage([method, argument]);
      }));
    this.pending = undefined;
    if ("diagnostics" in reply) throw new AgcError(reply.diagnostics);
    return reply.result as Awaited<ReturnType<Session[M]>>;
  }

  /** It must not be writing: the lock would outlive it. */
  async end(): Promise<void> {
    await this.worker.terminate();
  }

  private die(cause: unknown): void {
    this.death ??= { diagnostics: diagnosticsOf(cause) };
    this.pending?.settle(this.death);
  }
}
