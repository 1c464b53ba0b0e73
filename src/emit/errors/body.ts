import { propertyKey } from '../names/identifier.js';
import { jsonText } from '../source-text.js';
import { detailsLocationOf, isProse, type DetailsLocation } from './details-location.js';
import type { Field } from './field.js';
import { isTelling, scalarOf, withinLength } from './scalar.js';

/** Past this depth, a schema that requires itself has no finite value. */
const MAX_DEPTH = 8;
const LOCATION_NAME = /^(field|param(eter)?|property|pointer|path|loc(ation)?|name|target)(_?name)?$/i;

/** Writes the expressions that turn a `problem` into error bodies. */
export class BodyWriter {
  /** The constants that the expressions use: the rest of each declaration, by name. */
  readonly constants = new Map<string, string>();

  /** The body for one schema. `extra` says that its bad values need a property that it does not declare. */
  body(root: Field): { expression: string; extra: boolean } {
    const details = detailsLocationOf(root);
    const extra =
      !details && root.type === 'object' && root.other?.takesText === true && !root.properties.has('message');
    return { expression: this.#value(root, details, false), extra };
  }

  /** `details` is given for a field on the way to it, and `inFault` inside an item of a list of faults. */
  #value(field: Field, details: DetailsLocation | undefined, inFault: boolean): string {
    if (details?.path.length === 0) return this.#details(field, details, inFault);
    if (field.depth > MAX_DEPTH) return 'undefined as never';
    if (field.values) return this.#scalar(field);
    if (field.type === 'object') return this.#object(field, details, inFault);
    if (inFault && namesLocation(field))
      return field.type === 'array' ? "fault.place.split('/')" : withinLength(field, 'fault.place');
    if (field.type === 'array') {
      const length = Math.min(field.keywords.minItems ?? 0, 10);
      return `[${Array.from({ length }, () => this.#value(field.item, undefined, inFault)).join(', ')}]`;
    }
    return isProse(field) ? withinLength(field, 'problem.detail ?? problem.title') : this.#scalar(field);
  }

  #object(field: Field, details: DetailsLocation | undefined, inFault: boolean): string {
    const entries = [...field.properties].flatMap(([name, child]) => {
      const onward = details?.path[0] === name ? { ...details, path: details.path.slice(1) } : undefined;
      const wanted = inFault
        ? namesLocation(child)
        : isTelling(child) || (isProse(child) && details?.kind !== 'text');
      if (!onward && !wanted && !field.required.has(name)) return [];
      return `${propertyKey(name)}: ${this.#value(child, onward, inFault)}`;
    });
    return `{ ${entries.join(', ')} }`;
  }

  #details(field: Field, { kind }: DetailsLocation, inFault: boolean): string {
    if (kind === 'text') return withinLength(field, inFault ? 'fault.message' : 'messageOf(problem)');
    if (kind === 'map') {
      const value = field.other?.type === 'array' ? '[fault.message]' : 'fault.message';
      return `Object.fromEntries(faultsOf(problem).map((fault) => [fault.place, ${value}]))`;
    }
    const { item, keywords } = field;
    const limit = keywords.maxItems === undefined ? '' : `.slice(0, ${jsonText(keywords.maxItems)})`;
    return `faultsOf(problem)${limit}.map((fault) => (${this.#value(item, detailsLocationOf(item, true), true)}))`;
  }

  #scalar(field: Field): string {
    return scalarOf(field, (hint, rest) => {
      const stem = `${/^[a-z]\w*$/i.test(hint) ? hint : 'code'}ByStatus`;
      let name = stem;
      for (let count = 2; (this.constants.get(name) ?? rest) !== rest; count++) name = stem + count;
      this.constants.set(name, rest);
      return name;
    });
  }
}

function namesLocation(field: Field): boolean {
  return LOCATION_NAME.test(field.name) && (field.type === 'array' ? field.item : field).takesText;
}
