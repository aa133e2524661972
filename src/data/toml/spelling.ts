const STRING = /"""(?:[^\\]|\\[\s\S])*?"{3,5}|'''[\s\S]*?'{3,5}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'/;
/** A date and its time may have a space between them. */
const WORD = /\d{4}-\d\d-\d\d \d\d:[\w:.+-]+|[\w:.+-]+/;
const TOKEN = new RegExp(`${STRING.source}|#[^\\n]*|${WORD.source}|[=,[\\]{}\\n]`, "g");

/** What `spelledOut` puts before each key. */
export const KEY_MARK = "k";

/**
 * A valid TOML text, changed so that a parser keeps what it would drop. Each bare value is in quotes, for its
 * spelling; and each key has a mark, as JavaScript moves those that are numbers to the front.
 */
export function spelledOut(text: string): string {
  /** The lists and inline tables that are open. */
  const open: string[] = [];
  let inKey = true;
  return text.replace(TOKEN, (token) => {
    if (/^["']/.test(token)) return inKey ? token[0] + KEY_MARK + token.slice(1) : token;
    if (/^[\w:.+-]/.test(token)) return inKey ? token.replace(/[^.]+/g, `${KEY_MARK}$&`) : `"${token}"`;
    if (token === "{" || (token === "[" && !inKey)) open.push(token);
    else if (token === "}" || (token === "]" && !inKey)) open.pop();

    if (token === "=" || token === "}") inKey = false;
    else if (token === "{" || token === ",") inKey = open.at(-1) === "{";
    else if (token === "\n" && open.length === 0) inKey = true;
    return token;
  });
}
