/** What may stand before a YAML block that starts on the same line: spaces, and the dashes of list items. */
const BLOCK_START = /^ *(?:- +)*$/;

/** Whether what follows `lead` on its line starts a block of YAML. */
export function startsBlock(lead: string): boolean {
  return BLOCK_START.test(lead);
}

/** A writer's text as it must stand after `lead`. Its lines start at the margin, where they would close their map. */
export function underLead(text: string, lead: string): string {
  return startsBlock(lead) ? text.replace(/\n(?=[^\r\n])/g, `\n${" ".repeat(lead.length)}`) : text;
}
