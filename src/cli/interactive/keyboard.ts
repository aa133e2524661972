import { Transform } from "node:stream";

/**
 * Standard input, cut after each Tab. Readline takes a Tab in the middle of a chunk for pasted text, and over a slow
 * connection typed keys arrive in chunks too.
 */
export function keyboard(): NodeJS.ReadableStream {
  const keys = new Transform({
    objectMode: true,
    transform(chunk: string, _encoding, done) {
      for (const piece of chunk.split(/(?<=\t)/)) this.push(piece);
      done();
    },
  });
  process.stdin.setEncoding("utf8").pipe(keys);
  return Object.assign(keys, { setRawMode: (raw: boolean) => process.stdin.setRawMode(raw) });
}
