import fc from "fast-check";
import { between, FLOAT, listOf, mapOf, nested, oneOf, source, textOf } from "./expressions.js";

const TRICKY = [..."-?:,[]{}#&*!|>'\"%@`=~\\ \n\t\r.01é😀\x85\xa0\u2028\ufeff\x7f", "---", "...", "<<", "a", "b"];
const TYPED = oneOf("'yes' 'No' 'y' 'null' '1e3' '1.5' '0644' '0o7' '1_000' '22:22' '2031-04-09' '2031-13-45' '.inf'");
const SHORT_TEXT = fc.oneof(textOf(TRICKY, 3), TYPED, oneOf("'name' 'port' 'host'"));

export const LONG_TEXT = fc.oneof(
  textOf(["word ", "word ", "longer-word ", "x", "  ", "it's "], 50),
  textOf(["word ", "word", "longer-word ", "\n", "'", ": "], 50),
  textOf(["word ", "longer-word", " ", "\n", "\t", "é", "😀", '"'], 60),
);

const SCALAR = fc.oneof(SHORT_TEXT, SHORT_TEXT, LONG_TEXT, between(-5, 500), FLOAT, oneOf("true false none"));

export const DOCUMENT = nested(SCALAR, fc.oneof(SHORT_TEXT, SHORT_TEXT, SHORT_TEXT, between(1, 9)), 3);

/** Data in which one list or map occurs several times. */
export const SHARING = source`[${listOf(SCALAR)}, ${mapOf(SHORT_TEXT, listOf(SCALAR, 2))}] * 2`;

export const DUMP_ARGUMENTS = source`indent=${between(1, 6)}, width=${oneOf("5 20 40 1000")}, sort_keys=${oneOf("true false")}, explicit_start=${oneOf("true false")}, explicit_end=${oneOf("true false")}`;
