/** What may stand before a YAML block that starts on the same line: spaces, and the dashes of list items. */
const BLOCK_START = /^ *(?:- +)*/;

/** Whether what follows `lead` on its line starts a block of YAML. */
export function startsBlock(lead: string): boolean {
  return BLOCK_START.exec(lead)?.[0] === lead;
}

/**
 * A writer's text as it must stand after `lead`. Its lines start at the margin, where they would close the map that
 * they are in. After a key only a block of text needs to move.
 */
export function underLead(text: string, lead: string): string {
  const { length } = BLOCK_START.exec(lead)?.[0] ?? "";
  const moves = length === lead.length || (/^[|>]/.test(text) && /: +$/.test(lead));
  return moves && length > 0 ? text.replace(/\n(?=[^\r\n])/g, `\n${" ".repeat(length)}`) : text;
}
