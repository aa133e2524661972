import { fail, type Question } from "../index.js";

/** Asks on the terminal, through standard error, so that results can still be piped. A yes or no comes back as text. */
export async function ask(question: Question): Promise<string> {
  const prompts = await import("@clack/prompts");
  const common = { message: question.message, output: process.stderr };
  const answer = await (question.kind === "text"
    ? prompts.text({ ...common, placeholder: question.default, defaultValue: question.default ?? "" })
    : question.kind === "confirm"
      ? prompts.confirm({ ...common, initialValue: question.default ?? false })
      : prompts.select({
          ...common,
          options: question.choices.map((value) => ({ value })),
          initialValue: question.default,
        }));
  return prompts.isCancel(answer) ? fail("cancelled") : String(answer);
}

/** Asks for text without showing it. */
export async function askHidden(message: string): Promise<string> {
  const prompts = await import("@clack/prompts");
  const answer = await prompts.password({ message, output: process.stderr });
  return prompts.isCancel(answer) ? fail("cancelled") : (answer ?? "");
}
