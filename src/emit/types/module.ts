import type { Spec } from '../../spec/index.js';
import { compare, type GivenNames, type NameRequest } from '../names/allocate.js';
import { typePrefix, type NamedOperation } from '../names/operations.js';
import { HEADER } from '../source-text.js';
import { breakAliasCycles } from './alias-cycles.js';
import { printDeclaration } from './print.js';
import { outgoingRequestType, requestType } from './request.js';
import { responseType } from './response.js';
import { SchemaTypes } from './schemas.js';
import { Scope, type Declaration } from './scope.js';
import type { TypeNode } from './type-node.js';

/** `types.ts`: a type for every schema, and a request and a response type for every operation. */
export class TypesModule {
  /** The names given to the types, and to `classes`. */
  readonly given: GivenNames;
  readonly #scope = new Scope();
  readonly #operations = new Map<
    NamedOperation,
    [request: Declaration, response: Declaration, received?: Declaration]
  >();

  constructor(
    spec: Spec,
    operations: NamedOperation[],
    classes: NameRequest[],
    previous: GivenNames | undefined,
    wideResponses: boolean,
  ) {
    const schemas = new SchemaTypes(spec, this.#scope);
    const { request, response } = schemas.contexts;
    for (const named of operations) {
      const { operation, outgoing } = named;
      // In a webhook the API sends the request, so that is where what is `readOnly` belongs.
      const input = outgoing ? outgoingRequestType(response, operation) : requestType(request, operation);
      const output = responseType(outgoing ? request : response, operation, wideResponses && !outgoing);
      const wide = wideResponses && !outgoing && responseType(schemas.sent, operation);
      this.#operations.set(
        named,
        wide
          ? [
              declare(named, 'Request', input),
              declare(named, 'Response', wide),
              declare(named, 'Received', output),
            ]
          : [declare(named, 'Request', input), declare(named, 'Response', output)],
      );
    }
    schemas.finish();
    const { declarations } = this.#scope;
    breakAliasCycles(declarations.toSorted((a, b) => compare(a.owner, b.owner)));
    for (const pair of this.#operations.values()) declarations.push(...(pair as Declaration[]));
    this.given = this.#scope.settle(classes, previous);
  }

  /** The names of an operation's types. */
  namesOf(operation: NamedOperation): { requestType: string; responseType: string } {
    const [request, response] = this.#operations.get(operation) ?? [];
    if (!request || !response) throw new Error(`No types were made for ${operation.location}.`);
    return { requestType: request.name, responseType: response.name };
  }

  /** The same for a client, which gets a response only as it arrives. */
  clientNamesOf(operation: NamedOperation): { requestType: string; responseType: string } {
    const names = this.namesOf(operation);
    return { ...names, responseType: this.#operations.get(operation)?.[2]?.name ?? names.responseType };
  }

  /** Whether the module has a type of this name. */
  declares(name: string): boolean {
    return this.#scope.has(name);
  }

  /** The text of the file. */
  print(): string {
    const texts = this.#scope.declarations.map(({ name, type, doc }) => printDeclaration(name, type, doc));
    return `${HEADER}${this.#scope.imports()}\n${texts.join('\n') || 'export {};\n'}`;
  }
}

function declare(
  named: NamedOperation,
  role: 'Request' | 'Response' | 'Received',
  type: TypeNode,
): Declaration {
  const { method, path, object } = named.operation;
  const route = `\`${method} ${path}\``;
  const sentences = named.outgoing
    ? {
        Request: `What the API sends as ${route}.`,
        Response: `What the receiver of ${route} may answer.`,
      }
    : { Request: `A request to ${route}, decoded and checked.`, Response: `What ${route} may answer.` };
  const sentence =
    role === 'Received' ? `The answers of ${route}, as a client decodes them.` : sentences[role];
  const prefix = typePrefix(named);
  return {
    wanted: `${prefix}${role}`,
    otherwise: `${prefix}Operation${role}`,
    owner: named.name,
    rank: role === 'Received' ? 5 : 3,
    name: '',
    type,
    doc: { text: [sentence, role === 'Request' && object.summary], deprecated: object.deprecated },
  };
}
