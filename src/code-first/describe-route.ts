import type { ParameterMetadata } from '../runtime/index.js';
import {
  Composition,
  getOwn,
  mapValues,
  Outline,
  Shapes,
  subshapesOf,
  templateNames,
  type Content,
  type HeaderObject,
  type OpenApiDocument,
  type OperationObject,
  type ParameterObject,
  type Schema,
  type SchemaObject,
  type SecurityRequirement,
} from '../spec/index.js';
import { titleOf } from '../wire/index.js';
import {
  GROUPS,
  inFull,
  isOptional,
  isStandard,
  type AnySchema,
  type Group,
  type RouteContract,
} from './contract.js';
import { jsonSchemaOf, SharedSchemas } from './shared-schemas.js';

/** A hand-written route as the document has it. */
export interface DescribedRoute {
  object: OperationObject;
  /** For each group of parameters that JSON Schema describes: its schema, and those that it takes in. */
  groups: Partial<Record<Group, SchemaObject[]>>;
}

/** Writes the contracts of hand-written routes as Operation Objects, adding to the document's `components`. */
export class RouteDescriber {
  readonly #shared: SharedSchemas;
  readonly #shapes: Shapes;
  readonly #uses = new Map<AnySchema, { count: number; name?: string }>();

  constructor(
    private readonly document: OpenApiDocument,
    contracts: readonly RouteContract[],
  ) {
    this.#shared = new SharedSchemas(((document.components ??= {}).schemas ??= {}));
    this.#shapes = new Shapes(document, 'both');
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
  ): DescribedRoute {
    const { operationId, summary, description, tags, deprecated, externalDocs, security, body, responses } =
      contract;
    const words = (operationId ?? `${method.toLowerCase()} ${path}`).split(/[^a-z\d]+/i);
    const name = words.map((word) => word.replace(/^./, (first) => first.toUpperCase())).join('');
    const { content, description: about } = inFull(body ?? null);
    const groups: DescribedRoute['groups'] = {};
    for (const [group] of GROUPS)
      groups[group] = this.#partsOf(contract[group], 'input', `${name}Parameters`);
    const listed = this.#parameters(path, groups, parameters);
    const object = {
      ...{
        operationId,
        summary,
        description,
        tags,
        deprecated,
        externalDocs,
        security: security as SecurityRequirement[] | undefined,
      },
      ...Object.fromEntries(Object.entries(contract).filter(([key]) => key.startsWith('x-'))),
      parameters: listed.length > 0 ? listed : undefined,
      requestBody:
        body === undefined
          ? undefined
          : {
              description: about,
              required: !isOptional(body),
              content: this.#content(content, 'input', `${name}Body`),
            },
      responses:
        responses &&
        Object.fromEntries(
          Object.entries(responses).map(([status, part]) => {
            if (!/^(?:[1-5](?:\d\d|XX)|default)$/.test(status))
              throw new TypeError(`"${status}" is not a status, a range such as 4XX, or default.`);
            const { content, headers, description = titleOf(Number(status)) } = inFull(part);
            const described = membersOf(this.#partsOf(headers, 'output', `${name}Headers`));
            const media =
              Object.keys(content).length === 0
                ? undefined
                : this.#content(content, 'output', `${name}Response`);
            return [status, { description, headers: described, content: media }];
          }),
        ),
    };
    return { object: JSON.parse(JSON.stringify(object)) as OperationObject, groups };
  }

  #parameters(
    path: string,
    groups: DescribedRoute['groups'],
    parameters: readonly (ParameterMetadata | undefined)[],
  ): ParameterObject[] {
    const inPath = templateNames(path);
    return GROUPS.flatMap(([group, location]) => {
      const picked = parameters.flatMap((parameter) =>
        parameter?.reads?.from === group && parameter.reads.name !== undefined ? [parameter.reads.name] : [],
      );
      const plain = [...(group === 'path' ? inPath : []), ...picked].map((key): [string, HeaderObject] => [
        key,
        { schema: { type: 'string' } },
      ]);
      const members = membersOf(groups[group]) ?? Object.fromEntries(plain);
      const names = Object.keys(members).map((key) => (group === 'headers' ? key.toLowerCase() : key));
      const lacking = plain.find(([key]) => !names.includes(key));
      if (lacking) throw new TypeError(`The ${group} schema lacks the parameter "${lacking[0]}".`);
      const placeless = group === 'path' && names.find((key) => !inPath.includes(key));
      if (placeless) throw new TypeError(`The path has no place for the parameter "${placeless}".`);
      return Object.entries(members).map(([key, member]): ParameterObject => {
        const outline = new Outline(this.#shapes, this.#shapes.of(member.schema));
        const nested =
          group === 'query' &&
          outline.has('object') &&
          outline.types &&
          [...outline.types].every((type) => type === 'object' || type === 'null');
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

  /** The schema of an object and those that it takes in, or `undefined` if there is none or it cannot describe itself. */
  #partsOf(given: AnySchema | undefined, side: 'input' | 'output', name: string): SchemaObject[] | undefined {
    const json = given === undefined ? undefined : jsonSchemaOf(given, side);
    if (json === undefined) return undefined;
    const parts = new Composition(this.document).partsOf(this.#checked(this.#shared.place(json, side, name)));
    if (parts.some((part) => part.type === 'object' || part.properties)) return parts;
    // A union of Valibot's, say. It still checks the values, as text.
    if (isStandard(given) && !('jsonSchema' in given['~standard'])) return undefined;
    throw new TypeError('The schema of parameters or headers must be that of an object.');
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
    const shapes = this.#shapes;
    const found = new Set([shapes.of(schema)]);
    for (const shape of found) {
      if (typeof shape === 'boolean') continue;
      for (const sub of [shapes.target(shape), ...subshapesOf(shape)]) found.add(sub);
    }
    return schema;
  }
}

/** The properties of an object's schemas, as parameters or headers. */
function membersOf(parts: readonly SchemaObject[] | undefined): Record<string, HeaderObject> | undefined {
  if (!parts) return undefined;
  const required = parts.flatMap((part) => part.required ?? []);
  const names = new Set([...parts.flatMap((part) => Object.keys(part.properties ?? {})), ...required]);
  return Object.fromEntries(
    [...names].map((key) => {
      const allOf = parts.map((part) => getOwn(part.properties, key)).filter((one) => one !== undefined);
      const schema: Schema = allOf.length > 1 ? { allOf } : (allOf[0] ?? { type: 'string' });
      return [
        key,
        {
          description: typeof schema === 'object' ? schema.description : undefined,
          required: required.includes(key),
          schema,
        },
      ];
    }),
  );
}
