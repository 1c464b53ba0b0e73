import {
  essenceOf,
  isJson,
  Outline,
  PARAMETER_GROUPS,
  parametersOf,
  requestBodyOf,
  responsesOf,
  Shapes,
  type Operation,
  type Spec,
} from '../../spec/index.js';
import type { NamedOperation } from '../names/operations.js';
import { docComment, HEADER, indent, quote, RUNTIME } from '../source-text.js';
import { readSpecModule, specExpression } from '../spec-module.js';
import { clientSpecOf, hasTypedText } from './client-spec.js';

type TypeNames = (operation: NamedOperation) => { requestType: string; responseType: string };

/** Where a client gets its spec, and what binds it. Without `own`, it imports the server's. */
interface Binding {
  bind: string;
  own?: Spec;
  decoder?: string;
}

/** `client.ts`: one typed method for each operation. Types are reached through `api`, so no schema's name can clash. */
export function clientModule(spec: Spec, operations: NamedOperation[], namesOf: TypeNames): string {
  const decoder = hasTypedText(spec) ? 'textDecoder' : undefined;
  return moduleText(spec, operations, namesOf, {
    bind: 'bindShapedClient',
    own: clientSpecOf(spec),
    decoder,
  });
}

/** Whether a text is a client of this very document that calls `bindClient`, as those of earlier releases do. */
export function isEarlierClient(
  text: string,
  spec: Spec,
  operations: NamedOperation[],
  namesOf: TypeNames,
): boolean {
  const own = readSpecModule(/^const spec = .*^}`\);$/ms.exec(text)?.[0] ?? '');
  return (
    text === moduleText(spec, operations, namesOf, { bind: 'bindClient', own }) &&
    (!own || specExpression(clientSpecOf(own)) === specExpression(clientSpecOf(spec)))
  );
}

function moduleText(
  spec: Spec,
  operations: NamedOperation[],
  namesOf: TypeNames,
  { bind, own, decoder }: Binding,
): string {
  const more = decoder ? `, ${decoder}` : '';
  const shapes = new Shapes(spec.document, 'request');
  const served = operations.filter(({ outgoing }) => !outgoing);
  let offers = false;
  const methods = served.map((named) => {
    const { method, path, object } = named.operation;
    const { requestType, responseType } = namesOf(named);
    const { optional, typeArguments } = looseness(spec, shapes, named.operation);
    const comment = docComment({
      text: [object.summary, `\`${method} ${path}\``],
      deprecated: object.deprecated,
    });
    // A property, since a method named `new` would be a construct signature.
    const successes = responsesOf(spec.document, named.operation).filter(({ status }) =>
      status.startsWith('2'),
    );
    const types = new Set(
      successes.flatMap(({ content }) => content.map(({ mediaType }) => essenceOf(mediaType))),
    );
    const offered =
      types.size > 1 && own && ![...types].join().includes('*')
        ? [...types].map(quote).join(' | ')
        : undefined;
    offers ||= offered !== undefined;
    const response = `ClientResponse<api.${responseType}>`;
    const signature = `${named.name}: ${offered ? `<Type extends ${offered} = ${offered}>` : ''}(
  request${optional ? '?' : ''}: ClientRequest<${[`api.${requestType}`, ...typeArguments].join(', ')}>,
  options?: CallOptions${offered ? '<Type>' : ''},
) => Promise<${offered ? `AcceptedResponse<${response}, Type, ${offered}>` : response}>;`;
    return `  ${indent(comment + signature)}\n`;
  });
  const routes = served.map(
    ({ name, operation }) => `  ${name}: ${quote(`${operation.method} ${operation.path}`)},\n`,
  );
  return `${HEADER}import { ${bind}${more} } from '${RUNTIME}/client';
import type { ${offers ? 'AcceptedResponse, ' : ''}CallOptions, ClientOptions, ClientRequest, ClientResponse } from '${RUNTIME}/client';
${own ? '' : "import { spec } from './spec.js';\n"}import type * as api from './types.js';

/** One method for each operation. */
export interface Client {
${methods.join('\n')}}

${own ? `const spec = ${specExpression(own)};\n\n` : ''}const routes = {
${routes.join('')}};

/** A client of the server at \`baseUrl\`, or of an \`api\` in this process. */
export function createClient(options: ClientOptions): Client {
  return ${bind}<Client>(spec, routes, options${more});
}
`;
}

/** What a caller may leave out, which a handler is always given. */
function looseness(
  spec: Spec,
  shapes: Shapes,
  operation: Operation,
): { optional: boolean; typeArguments: string[] } {
  const parameters = parametersOf(spec.document, operation);
  const body = requestBodyOf(spec.document, operation);
  const defaults = new Map<string, string[]>();
  for (const { key, in: location, required, schema } of parameters) {
    if (required || new Outline(shapes, shapes.of(schema)).default === undefined) continue;
    const group = PARAMETER_GROUPS[location];
    defaults.set(group, [...(defaults.get(group) ?? []), quote(key)]);
  }
  const members = [...defaults].map(([group, keys]) => `${group}: ${keys.join(' | ')}`);
  const typeArguments = [members.length > 0 ? `{ ${members.join('; ')} }` : '{}'];
  const essences = body?.content.map(({ mediaType }) => essenceOf(mediaType)) ?? [];
  if (essences.length > 1) typeArguments.push(quote(essences.find(isJson) ?? essences[0] ?? ''));
  return {
    optional: !body?.required && parameters.every(({ required }) => !required),
    typeArguments: members.length > 0 || essences.length > 1 ? typeArguments : [],
  };
}
