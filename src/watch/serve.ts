import type * as Threads from "node:worker_threads";
import { AgcError, type Diagnostic, messageOf } from "../diagnostics/index.js";
import { Session } from "./session.js";

export type Method = "compile" | "write" | "look" | "reach";
export type Reply = { readonly result: unknown } | { readonly diagnostics: readonly Diagnostic[] };

/** The other end of a `SessionThread`. */
export function serveSession(): void {
  const { parentPort, workerData }: typeof Threads = require("node:worker_threads");
  const session = new Session(workerData);
  parentPort?.on("message", async ([method, argument]: [Method, never]) => {
    try {
      parentPort?.postMessage({ result: await session[method](argument) });
    } catch (error) {
      parentPort?.postMessage({ diagnostics: diagnosticsOf(error) });
    }
  });
}

export function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  return error instanceof AgcError ? error.diagnostics : [{ severity: "error", message: messageOf(error) }];
}
