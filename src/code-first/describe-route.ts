import type { ParameterMetadata } from '../runtime/index.js';
import {
  Composition,
  mapValues,
  Shapes,
  subshapesOf,
  templateNames,
  type Content,
  type HeaderObject,
  type OpenApiDocument,
  type OperationObject,
  type ParameterObject,
  type Schema,
  type SecurityRequirement,
} from '../spec/index.js';
import { titleOf } from '../wire/index.js';
import { GROUPS, inFull, type AnySchema, type RouteContract } from './contract.js';
import { jsonSchemaOf, SharedSchemas } from './shared-schemas.js';

const FORM = 'application/x-www-form-urlencoded';
const FILE = { type: 'string', format: 'binary' };

/** The body of a route whose contract has none: what its parameter decorators read, or any JSON or form. */
export function impliedBody(
  method: string,
  hasContract: boolean,
  parameters: readonly (ParameterMetadata | undefined)[],
): RouteContract['body'] {
  const reads = parameters.flatMap((parameter) => parameter?.reads ?? []);
  const types = { field: { type: 'string' }, file: FILE, files: { type: 'array', items: FILE } } as Record<
    string,
    AnySchema
  >;
  const fields = reads.filter(({ from }) => from in types);
  if (fields.length > 0) {
    const schema = {
      type: 'object',
      properties: Object.fromEntries(fields.map(({ from, name }) => [name, types[from]])),
    };
    return {
      content: {
        'multipart/form-data': schema,
        ...(fields.every(({ from }) => from === 'field') && { [FORM]: schema }),
      },
    };
  }
  const wanted =
    reads.some(({ from }) => from === 'json') || (!hasContract && ['POST', 'PUT', 'PATCH'].includes(method));
  return wanted ? { required: false, content: { 'application/json': true, [FORM]: true } } : undefined;
}

/** Writes the contracts of hand-written routes as Operation Objects, adding to the document's `components`. */
export class RouteDescriber {
  readonly #shared: SharedSchemas;
  readonly #uses = new Map<AnySchema, { count: number; name?: string }>();

  constructor(
    private readonly document: OpenApiDocument,
    contracts: readonly RouteContract[],
  ) {
    this.#shared = new SharedSchemas(((document.components ??= {}).schemas ??= {}));
    for (const { body, responses = {} } of contracts) {
      for (const part of [body ?? null, ...Object.values(responses)]) {
        for (const schema of Object.values(inFull(part).content))
          this.#uses.set(schema, { count: (this.#uses.get(schema)?.count ?? 0) + 1 });
      }
    }
  }

  describe(
    method: string,
    path: string,
    contract: RouteContract,
    parameters: readonly (ParameterMetadata | undefined)[],
  ): OperationObject {
    const { operationId, summary, description, tags, deprecated, security, body, responses } = contract;
    const words = (operationId ?? `${method.toLowerCase()} ${path}`).split(/[^a-z\d]+/i);
    const name = words.map((word) => word.replace(/^./, (first) => first.toUpperCase())).join('');
    const { required = true, content, description: about } = inFull(body ?? null);
    const listed = this.#parameters(path, contract, parameters, name);
    const object = {
      ...{
        operationId,
        summary,
        description,
        tags,
        deprecated,
        security: security as SecurityRequirement[] | undefined,
      },
      parameters: listed.length > 0 ? listed : undefined,
      requestBody:
        body === undefined
          ? undefined
          : { description: about, required, content: this.#content(content, 'input', `${name}Body`) },
      responses:
        responses &&
        Object.fromEntries(
          Object.entries(responses).map(([status, part]) => {
            if (!/^(?:[1-5](?:\d\d|XX)|default)$/.test(status))
              throw new TypeError(`"${status}" is not a status, a range such as 4XX, or default.`);
            const { content, headers, description = titleOf(Number(status)) } = inFull(part);
            const described =
              headers === undefined ? undefined : this.#members(headers, 'output', `${name}Headers`);
            const media =
              Object.keys(content).length === 0
                ? undefined
                : this.#content(content, 'output', `${name}Response`);
            return [status, { description, headers: described, content: media }];
          }),
        ),
    };
    return JSON.parse(JSON.stringify(object)) as OperationObject;
  }

  #parameters(
    path: string,
    contract: RouteContract,
    parameters: readonly (ParameterMetadata | undefined)[],
    name: string,
  ): ParameterObject[] {
    const inPath = templateNames(path);
    return GROUPS.flatMap(([group, location]) => {
      const schema = contract[group];
      const picked = parameters.flatMap((parameter) =>
        parameter?.reads?.from === group && parameter.reads.name !== undefined ? [parameter.reads.name] : [],
      );
      const plain = [...(group === 'path' ? inPath : []), ...picked].map((key): [string, HeaderObject] => [
        key,
        { schema: { type: 'string' } },
      ]);
      const members =
        (schema === undefined ? undefined : this.#members(schema, 'input', `${name}Parameters`)) ??
        Object.fromEntries(plain);
      const names = Object.keys(members).map((key) => (group === 'headers' ? key.toLowerCase() : key));
      const lacking = plain.find(([key]) => !names.includes(key));
      if (lacking) throw new TypeError(`The ${group} schema lacks the parameter "${lacking[0]}".`);
      const placeless = group === 'path' && names.find((key) => !inPath.includes(key));
      if (placeless) throw new TypeError(`The path has no place for the parameter "${placeless}".`);
      return Object.entries(members).map(([key, member]): ParameterObject => {
        const nested =
          group === 'query' && typeof member.schema === 'object' && member.schema.type === 'object';
        return {
          name: key,
          in: location,
          ...member,
          ...(group === 'path' && { required: true }),
          ...(nested && { style: 'deepObject', explode: true }),
        };
      });
    });
  }

  /** The properties of an object's schema, or `undefined` if it cannot describe itself. */
  #members(
    given: AnySchema,
    side: 'input' | 'output',
    name: string,
  ): Record<string, HeaderObject> | undefined {
    const json = jsonSchemaOf(given, side);
    if (json === undefined) return undefined;
    const parts = new Composition(this.document).partsOf(this.#checked(this.#shared.place(json, side, name)));
    if (!parts.some((part) => part.type === 'object' || part.properties))
      throw new TypeError('The schema of parameters or headers must be that of an object.');
    const required = parts.flatMap((part) => part.required ?? []);
    const properties: Record<string, Schema> = Object.assign({}, ...parts.map((part) => part.properties));
    return mapValues(properties, (schema, key) => ({
      description: typeof schema === 'object' ? schema.description : undefined,
      required: required.includes(key),
      schema,
    }));
  }

  #content(content: Record<string, AnySchema>, side: 'input' | 'output', name: string): Content {
    return mapValues(content, (given) => {
      const json = jsonSchemaOf(given, side) ?? {};
      const use = this.#uses.get(given) ?? { count: 1 };
      const shared = use.count > 1 && typeof json === 'object' && json.properties !== undefined;
      return { schema: this.#checked(this.#shared.place(json, side, (use.name ??= name), shared)) };
    });
  }

  /** Throws now, at start-up, if a `$ref` leads nowhere. */
  #checked(schema: Schema): Schema {
    const shapes = new Shapes(this.document, 'both');
    const found = new Set([shapes.of(schema)]);
    for (const shape of found) {
      if (typeof shape === 'boolean') continue;
      for (const sub of [shapes.target(shape), ...subshapesOf(shape)]) found.add(sub);
    }
    return schema;
  }
}
