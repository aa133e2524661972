import { fail, shellWord } from "../diagnostics/index.js";
import { type Answers, TOKEN } from "./answers.js";
import type { RecipeCommand } from "./recipe.js";

/** A recipe's command, ready for `sh -c`. The answers are in variables, so the shell never parses them. */
export interface Step {
  readonly label: string;
  /** With the answers written out, for people. */
  readonly shown: string;
  readonly script: string;
  readonly variables: Readonly<Record<string, string>>;
}

/** How the shell reads the text at some point. `literal` is a here-document in which nothing expands. */
type Quoting = "bare" | "single" | "double" | "literal";

/** Commands that read an argument as shell once more, which no quoting here can prevent. */
const READS_AGAIN = /\beval\b|\b(?:[a-z]{0,2}sh|su)\s+(?:\S+\s+)*?-\w*c\s+(?:"[^"]*|'[^']*|\S*)$|\$\(\([^)]*$/;

export function stepOf({ label, text, place }: RecipeCommand, answers: Answers): Step {
  const variables: Record<string, string> = {};
  const written = (spell: (answer: string, quoting: Quoting, at: number) => string): string =>
    text.replace(TOKEN, (token, name: string, at: number) => {
      const answer = answers.get(name);
      return answer === undefined ? token : spell(answer, quotingAfter(text.slice(0, at)), at);
    });
  const script = written((answer, quoting, at) => {
    if (quoting === "literal" || READS_AGAIN.test(text.slice(0, at))) {
      if (answer === "" || shellWord(answer) === answer) return answer;
      fail("an answer here would be read as shell, so it must be one plain word", {
        place,
        hint: "pass it as an argument, as in `sh -c 'echo \"$1\"' sh %{name}`",
      });
    }
    const variable = `AGC_ANSWER_${Object.keys(variables).length + 1}`;
    variables[variable] = answer;
    return { bare: `"\${${variable}}"`, single: `'"\${${variable}}"'`, double: `\${${variable}}` }[quoting];
  });
  return { label: answers.fill(label), shown: written(quoted), script, variables };
}

function quoted(answer: string, quoting: Quoting): string {
  if (quoting === "literal") return answer;
  if (quoting === "double") return answer.replace(/["$`\\]/g, "\\$&");
  return quoting === "single" ? answer.replaceAll("'", "'\\''") : shellWord(answer);
}

const CLOSERS: Readonly<Record<string, string>> = { "'": "'", '"': '"', "`": "`", "(": ")", "$(": ")" };

/** The quoting in force at the end of the start of a script. A wrong guess could split an answer, but never run it. */
function quotingAfter(script: string): Quoting {
  const open: string[] = [];
  const marks = /\$\(|<<-?\s*(['"\\]?)(\w+)['"]?.*\n|(?<=^|\s)#|[\\'"`()]/g;
  for (let found = marks.exec(script); found; found = marks.exec(script)) {
    const [mark, quote, terminator] = found;
    const inside = open.at(-1);
    if (mark === inside) open.pop();
    else if (inside === "'" || (inside === '"' && !["\\", "$(", "`"].includes(mark))) marks.lastIndex = found.index + 1;
    else if (mark === "\\") marks.lastIndex++;
    else if (mark === "#") marks.lastIndex = script.indexOf("\n", found.index) >>> 0;
    else if (terminator !== undefined) {
      const length = script.slice(marks.lastIndex).search(new RegExp(`(?<=^\\t*${terminator})\\n`, "m"));
      if (length < 0) return quote ? "literal" : "double";
      marks.lastIndex += length;
    } else if (mark !== ")") open.push(CLOSERS[mark] as string);
  }
  const inside = open.at(-1);
  return inside === "'" ? "single" : inside === '"' ? "double" : "bare";
}
