import {
  Outline,
  refKeys,
  refTo,
  schemaName,
  Shapes,
  sourceOfText,
  type Direction,
  type ShapeObject,
  type Spec,
} from '../../spec/index.js';
import { isTypeName, pascalCase } from '../names/identifier.js';
import { MarkedShapes } from './marked-shapes.js';
import type { Declaration, Scope } from './scope.js';
import { typeOf } from './shape-type.js';
import { docOf, type TypeContext } from './type-context.js';
import { named, UNKNOWN, type TypeNode } from './type-node.js';

type Use = Pick<ShapeObject, '$ref' | '$variant'>;

const SUFFIXES = { both: '', request: 'Input', response: 'Output', sent: 'Sent' };
const DIRECTION_DOCS = {
  both: undefined,
  request: 'As a request has it: without what is `readOnly`.',
  response: 'As a response has it: without what is `writeOnly`.',
  sent: 'As a handler may give it: with a `Date` for a date, or bytes for base64.',
};
// Steps of a pointer that say nothing about what it points to.
const STRUCTURE = /^(?:components|schemas?|properties|\$defs|definitions|paths|content|\w+\/[\w.+*-]+)$/;

/** Declares a type for each schema under `components`, and for whatever else a `$ref` stands for. */
export class SchemaTypes {
  /** How shapes become types in each direction. */
  readonly contexts: Record<Direction, TypeContext>;
  /** The same for what a handler gives as a response. */
  readonly sent: TypeContext;
  readonly #declared = new Map<string, Declaration>();
  readonly #unwritten: (() => void)[] = [];

  constructor(
    private readonly spec: Spec,
    private readonly scope: Scope,
  ) {
    // Most documents use neither flag, and their schemas then need reading only once.
    const flagged = /"(?:read|write)Only":true/.test(JSON.stringify(spec.document));
    const contextFor = (direction: Direction): TypeContext => {
      const shapes = new Shapes(spec.document, direction);
      const hiddenProperties = new MarkedShapes(shapes, (shape) => shape.$hidden ?? shape.$variant?.hidden);
      const refer = (use: Use): TypeNode =>
        named(this.#declare(use, direction !== 'both' && hiddenProperties.affects(use) ? direction : 'both'));
      return { spec, scope, shapes, refer };
    };
    const both = contextFor('both');
    this.contexts = flagged
      ? { both, request: contextFor('request'), response: contextFor('response') }
      : { both, request: both, response: both };
    const { response } = this.contexts;
    const convertible = new MarkedShapes(response.shapes, sourceOfText);
    const refer = (use: Use): TypeNode =>
      convertible.affects(use) ? named(this.#declare(use, 'sent')) : response.refer(use);
    this.sent = { ...response, refer, wide: true };
    for (const name of Object.keys(spec.document.components?.schemas ?? {})) {
      const $ref = refTo(['components', 'schemas', name]);
      for (const { refer } of Object.values(this.contexts)) refer({ $ref });
    }
  }

  /** Works out the type of everything that has been referred to. */
  finish(): void {
    // The list grows as it is read, so the depth of the stack does not follow chains of references.
    for (const write of this.#unwritten) write();
    this.#unwritten.length = 0;
  }

  #declare({ $ref = '', $variant: given }: Use, direction: Direction | 'sent'): Declaration {
    // With nothing hidden, there is nothing to show either.
    const $variant = direction === 'both' && given?.shown ? given.base && { base: given.base } : given;
    const traits = [
      $variant?.base && 'base',
      $variant?.hidden && `without ${$variant.hidden.join(' ')}`,
      $variant?.shown && `with ${$variant.shown.join(' ')}`,
    ];
    const variant = traits.filter(Boolean).join(' ');
    const owner = [$ref, $variant && JSON.stringify($variant), SUFFIXES[direction]].filter(Boolean).join(' ');
    const known = this.#declared.get(owner);
    if (known) return known;

    const context = direction === 'sent' ? this.sent : this.contexts[direction];
    const shape = context.shapes.target({ $ref, $variant });
    const own = schemaName($ref);
    const wanted = stemOf($ref) + pascalCase(variant) + SUFFIXES[direction];
    const doc = docOf(shape);
    let outline: Outline | undefined;
    const declaration: Declaration = {
      wanted,
      owner,
      rank: wanted === own ? 0 : own === undefined || variant || direction !== 'both' ? 4 : 2,
      name: '',
      type: UNKNOWN,
      doc: { ...doc, text: [...(doc.text ?? []), DIRECTION_DOCS[direction]] },
      kinds: () => {
        const { types } = (outline ??= new Outline(context.shapes, shape));
        return types && [...types].map((type) => (type === 'integer' ? 'number' : type));
      },
    };
    this.#declared.set(owner, declaration);
    this.scope.declarations.push(declaration);
    this.#unwritten.push(() => (declaration.type = typeOf(context, shape)));
    return declaration;
  }
}

function stemOf(ref: string): string {
  const own = schemaName(ref);
  if (own !== undefined) return isTypeName(own) ? own : pascalCase(own) || 'Schema';
  const keys = refKeys(ref);
  const telling = keys.slice(keys[0] === 'components' ? 2 : 0).filter((key) => !STRUCTURE.test(key));
  return pascalCase(telling.join(' ')) || 'Schema';
}
