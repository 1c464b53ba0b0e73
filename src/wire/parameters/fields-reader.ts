import type { Outline } from '../../spec/index.js';
import type { Limits } from '../limits.js';
import { withoutBlanks, type TakesBlank } from '../values/blanks.js';
import { isJsonList } from '../values/coercion.js';
import {
  fieldKeys,
  JSON_MARK,
  keysBelow,
  keysOfField,
  ownerOf,
  propertiesOf,
  stemOf,
  type DeclaredNames,
} from '../values/field-names.js';
import { fieldValue, treeOf, type OwnedField } from '../values/field-tree.js';
import { JsonText, Malformed, valueOf, type Fields, type Raw } from '../values/fields.js';
import { split, type ValueKind } from './style-reader.js';
import { DELIMITERS, type Style } from './style.js';

/**
 * Reads a parameter, or a property of a form, from named fields: in the styles form, cookie, spaceDelimited,
 * pipeDelimited and deepObject, and with brackets or dots whatever its style.
 */
export class FieldsReader {
  /** Whether an object's properties are fields of their own. */
  readonly spreads: boolean;
  readonly #stem: string;
  /** What every spelling of its name starts with. */
  readonly #head: string;

  constructor(
    private readonly style: Style,
    private readonly outline: Outline,
    /** Its own name, and those that are declared beside it. */
    private readonly declared: DeclaredNames,
    private readonly limits: Limits,
    private readonly takesBlank: TakesBlank,
  ) {
    this.spreads = style.explode && style.style !== 'deepObject' && outline.has('object');
    this.#stem = stemOf(style.name);
    this.#head = style.name.replace(/[[.].*/s, '');
  }

  /** Whether a field belongs to this value. */
  owns(field: string): boolean {
    return this.#isNamed(field) || (this.spreads && this.#isMember(field));
  }

  /** The value as one kind, or `undefined` if it was not sent or was left blank. */
  read(fields: Fields, kind: ValueKind): Raw | undefined {
    const owned: OwnedField[] = [];
    for (const field of fields.values.keys()) {
      const keys = this.#keysOf(fields, field, kind);
      if (keys) owned.push([field, keys]);
    }
    const [first] = owned;
    if (!first) return undefined;
    if (owned.length === 1 && first[1].length === 0) return this.#whole(fields, first, kind);
    const tree = treeOf(fields, owned, this.limits, (field) =>
      field[1].length === 0 && kind === 'array'
        ? (this.#whole(fields, field, kind) ?? [])
        : fieldValue(fields, field, this.outline),
    );
    return withoutBlanks(tree as Raw, this.outline, this.takesBlank);
  }

  #keysOf(fields: Fields, field: string, kind: ValueKind): string[] | undefined {
    const { outline, style } = this;
    const named = this.#isNamed(field);
    const isMember =
      this.spreads && kind === 'object' && this.#isMember(field) && !(named && this.#isHabit(fields, field));
    if (isMember) return outline.names.size > 0 ? keysOfField(field, outline) : fieldKeys(field);
    return named ? keysBelow(field, style.name, outline) : undefined;
  }

  #isNamed(field: string): boolean {
    return field.startsWith(this.#head) && ownerOf(field, this.declared) === this.style.name;
  }

  /**
   * The standard gives an open object every name, its own too. Brackets after that say otherwise, and where it
   * declares properties, so do a dot and JSON.
   */
  #isHabit(fields: Fields, field: string): boolean {
    if (ownerOf(field, propertiesOf(this.outline)) !== undefined) return false;
    if (field.length > this.#stem.length)
      return field[this.#stem.length] !== '.' || this.outline.names.size > 0;
    const value = this.outline.names.size > 0 && valueOf(fields, field);
    return typeof value === 'string' && isJsonOf('object', value, this.outline);
  }

  #isMember(field: string): boolean {
    if (ownerOf(field, propertiesOf(this.outline)) !== undefined) return true;
    return this.outline.open && (ownerOf(field, this.declared) ?? this.style.name) === this.style.name;
  }

  /** The value from the one field that has its own name. */
  #whole(fields: Fields, field: OwnedField, kind: ValueKind): Raw | undefined {
    const { outline, style, takesBlank } = this;
    const values = fields.values.get(field[0]) ?? [];
    if (kind === 'primitive' && values.length > 1) throw new Malformed('must be given only once');
    const value = fieldValue(fields, field, outline);
    if (value instanceof JsonText && field[0].endsWith(JSON_MARK)) return value;
    if (typeof value === 'string' && isJsonOf(kind, value, outline)) return new JsonText(value);
    if (kind === 'primitive' || style.explode || style.style === 'deepObject')
      return withoutBlanks(kind === 'array' && value !== '' ? [value].flat() : value, outline, takesBlank);
    if (values.some((one) => typeof one !== 'string')) return value;

    const delimiter = style.delimiter ?? DELIMITERS[style.style];
    const text = values.filter((one) => one !== '').join(delimiter ?? ',');
    if (text === '') return withoutBlanks(kind === 'array' ? [] : new Map(), outline, takesBlank);
    // Commas are split before decoding, so that `%2C` is data. Clients must encode the other delimiters.
    // An object is never one piece, so there the encoded commas are all that can separate.
    const decodesLast = delimiter === undefined && (kind === 'array' || text.includes(','));
    if (decodesLast) return split(text, ',', kind, false, fields.decode);
    return split(fields.decode(text), delimiter ?? ',', kind, false, (piece) => piece);
  }
}

function isJsonOf(kind: ValueKind, text: string, outline: Outline): boolean {
  if (kind === 'object') return /^\s*\{\s*["}]/.test(text);
  // In a list of lists, it is one item.
  return kind === 'array' && isJsonList(text, outline) && !outline.item(0).has('array');
}
