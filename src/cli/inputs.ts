import { data, fail, type Input } from "../index.js";

/** The files that a command was given, with `-` as standard input. */
export async function readInputs(names: readonly string[]): Promise<Input[]> {
  if (names.filter((name) => name === "-").length > 1) fail("standard input can be read only once");
  return Promise.all(
    names.map(async (name) =>
      name === "-" ? data.decode("<stdin>", Buffer.concat(await process.stdin.toArray())) : name,
    ),
  );
}
