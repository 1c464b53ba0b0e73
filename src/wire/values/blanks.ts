import type { Outline } from '../../spec/index.js';
import { outlineAt } from './field-names.js';
import type { Raw, RawObject } from './fields.js';

/** Whether a schema takes an empty text, list or object as a value. */
export type TakesBlank = (blank: Raw, outline: Outline) => boolean;

/** A value without the inputs that were left blank. A blank that its schema takes is a value, and stays. */
export function withoutBlanks(raw: Raw, outline: Outline, takes: TakesBlank): Raw | undefined {
  if (raw === '' && takes(raw, outline)) return raw;
  if (raw === '') return outline.has('array') && !outline.binary && takes([], outline) ? [] : undefined;
  // In a tuple, the items after a blank one would move to other positions.
  if (typeof raw === 'string' || outline.parts.some((part) => part.prefixItems)) return raw;
  if (Array.isArray(raw)) {
    if (outline.types && !outline.has('array')) return raw;
    const items = raw
      .map((item) => withoutBlanks(item, outline.item(), takes))
      .filter((item) => item !== undefined);
    return items.length > 0 || takes(items, outline) ? items : undefined;
  }
  if (!(raw instanceof Map)) return raw;
  if (raw.size === 0) return takes(raw, outline) ? raw : undefined;
  const members: RawObject = new Map();
  for (const [key, item] of raw) {
    const kept = withoutBlanks(item, outlineAt(outline, [key]), takes);
    if (kept !== undefined) members.set(key, kept);
  }
  return members.size > 0 ? members : undefined;
}
