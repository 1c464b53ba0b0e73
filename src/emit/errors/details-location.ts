import type { Field } from './field.js';

/** The place in an error body that names the bad values. */
export interface DetailsLocation {
  /** One text for all, a list with an item for each, or an object with a key for each. */
  kind: 'text' | 'list' | 'map';
  /** The property names that lead to it. */
  path: string[];
  score: number;
}

const MAX_DEPTH = 4;
/** Names of properties that hold a sentence, the best first. */
const TEXT_NAMES = [
  /^(error_?)?(message|msg)$/i,
  /^(error_?)?(details?|description)$/i,
  /message|description|^(reason|text|summary)$/i,
  /^errors?$/i,
  /^title$/i,
];
const LIST_NAME = /error|detail|message|issue|violation|invalid|problem|cause|reason|field|validation/i;
const NOT_PROSE = /(^|_)(id|url|uri|code|type|kind|key|status|version)$|[a-z](Id|Url|Uri|Code|Type)$/;

/** The best place for the bad values, or `undefined` if the schema has none that takes free text. */
export function detailsLocationOf(
  field: Field,
  textOnly = false,
  path: string[] = [],
): DetailsLocation | undefined {
  if (field.depth > MAX_DEPTH) return undefined;
  const found: (DetailsLocation | undefined)[] = [];
  const offer = (kind: DetailsLocation['kind'], score: number): number =>
    found.push({ kind, path, score: score - path.length });
  const listed = path.length === 0 || LIST_NAME.test(field.name) || /errors$/i.test(path.at(-2) ?? '');

  if (field.takesText) offer('text', textScore(field));
  if (field.type === 'array' && !textOnly && detailsLocationOf(field.item, true)) {
    offer('list', listed && !/^fields$/i.test(field.name) ? 70 : 15);
  }
  if (field.type === 'object') {
    for (const [name, child] of field.properties) {
      const inner = detailsLocationOf(child, textOnly, [...path, name]);
      // An optional object with another kind of name is what the error is about, and no part of its wording.
      const aside = child.type === 'object' && !field.required.has(name) && !LIST_NAME.test(name);
      found.push(inner && aside ? { ...inner, score: inner.score - 45 } : inner);
    }
    const { other } = field;
    const fits = other?.takesText || (other?.type === 'array' && other.item.takesText);
    // An object that says nothing of its values is less likely to be meant for messages.
    if (!textOnly && fits && field.properties.size === 0) offer('map', listed && other?.type ? 65 : 12);
  }
  return found.filter((one) => one !== undefined).sort((a, b) => b.score - a.score)[0];
}

/** Whether a property is meant for a sentence about the error. */
export function isProse(field: Field): boolean {
  return (
    field.takesText && field.type === 'string' && TEXT_NAMES.slice(0, 2).some((name) => name.test(field.name))
  );
}

function textScore({ name, type }: Field): number {
  const rank = TEXT_NAMES.findIndex((pattern) => pattern.test(name));
  if (rank >= 0) return 60 - 5 * rank - (type ? 0 : 20);
  return NOT_PROSE.test(name) ? 5 : 10;
}
