const TERM =
  /(?:zone|tz|country|currency|locale|language|lang|colou?r|cron|schedule|expression|query|regex|pattern|type|kind|unit|format|mime|encoding|algorithm|version|phone|region|state|status|duration|interval|time|date|level|mode|method|protocol|scheme|postal|zip|price|amount)(?:code)?s?$/;

/**
 * Whether a text comes from a vocabulary, as a time zone does, or has a syntax of its own. `name` is normalised.
 * Any other text that a server takes only as its example may well name a row.
 */
export function isTerm(name: string, text: string): boolean {
  return TERM.test(name) || /^[#+{[]|[*=<>(]|^\d+\.\d+$/.test(text);
}
