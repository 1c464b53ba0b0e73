import type { GlobalContext, SchemaObject } from 'openapi-typescript';
import type Ts from 'typescript';
import type { Doc } from '../source-text.js';
import { openApiTypeScript, ts } from './libraries.js';
import type { TypeNode } from './type-node.js';

const { factory } = ts;

/** Has openapi-typescript turn our type nodes into TypeScript's syntax tree. */
export class SyntaxTree {
  /** What to say above each property. */
  readonly docs = new Map<Ts.Node, Doc>();
  // The hook is asked twice about each property, which would double the work at every level.
  readonly #hooked = new Map<TypeNode, Ts.TypeNode>();
  // Options that are left out are off. Type nodes have no `$ref`, so its resolver is never needed.
  readonly #context = {
    discriminators: { objects: {}, refsHandled: [] },
    injectFooter: [],
    transform: (schema) => this.#hook(schema as unknown as TypeNode),
    transformProperty: (property, schema) => {
      const { doc } = schema as unknown as TypeNode;
      if (doc) this.docs.set(property, doc);
      return property;
    },
  } satisfies Partial<GlobalContext> as unknown as GlobalContext;

  /** The syntax tree of a type. */
  of(type: TypeNode): Ts.TypeNode {
    return openApiTypeScript.transformSchemaObject(type as unknown as SchemaObject, { ctx: this.#context });
  }

  #hook(type: TypeNode): Ts.TypeNode | undefined {
    const node = this.#hooked.get(type) ?? this.#build(type);
    if (node) this.#hooked.set(type, node);
    return node;
  }

  #build(type: TypeNode): Ts.TypeNode | undefined {
    if (type.form === 'named') {
      const args = type.args?.map((arg) => this.of(arg));
      return factory.createTypeReferenceNode(type.target.name, args);
    }
    if (type.form === 'tuple') {
      const elements = type.elements.map((element, index) =>
        index < type.least ? this.of(element) : factory.createOptionalTypeNode(this.of(element)),
      );
      if (type.rest)
        elements.push(factory.createRestTypeNode(factory.createArrayTypeNode(this.of(type.rest))));
      // Without the parentheses, openapi-typescript takes an array of tuples for the tuple.
      return factory.createParenthesizedType(factory.createTupleTypeNode(elements));
    }
    if (type.form !== 'object' || type.type !== 'map') return undefined;
    // It puts an index signature in a type of its own, and an interface needs it among the properties.
    const node = this.of({ ...type, type: 'object' });
    if (!ts.isIntersectionTypeNode(node)) return node;
    return factory.createTypeLiteralNode(
      node.types.filter(ts.isTypeLiteralNode).flatMap((part) => part.members),
    );
  }
}
