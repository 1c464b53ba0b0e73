import { withoutLabel, type Extensions, type OpenApiDocument, type Operation } from '../../spec/index.js';
import { allocate, compare, type NameRequest, type Names } from '../names/allocate.js';
import { EarlierNames } from '../names/earlier-names.js';
import { classInId, methodInId, resourcePath } from '../names/framework-ids.js';
import { camelCase, fileStem, isIdentifier, methodName, pascalCase } from '../names/identifier.js';
import type { NamedOperation } from '../names/operations.js';

/** The operations of one controller, each with the name of its method. */
export interface Group {
  className: string;
  description?: string;
  file: NameRequest;
  /** Named together with the types, because a schema may want the same name. */
  base: NameRequest;
  methods: (NameRequest & { of: NamedOperation })[];
}

type Tag = NonNullable<OpenApiDocument['tags']>[number] & Extensions;

/** Sorts the served operations into controllers, and names their files and methods. */
export function groupOperations(
  document: OpenApiDocument,
  operations: NamedOperation[],
  previous: Names | undefined,
): { groups: Group[]; given: Pick<Names, 'files' | 'methods'> } {
  const tags = new Map((document.tags ?? []).map((tag) => [tag.name, tag as Tag]));
  const byName = new Map<string, Group>();
  const earlier = new EarlierNames(previous?.methods);
  for (const named of operations.filter(({ outgoing }) => !outgoing)) {
    const tag = tags.get(named.operation.object.tags?.[0] ?? '');
    const { path } = named.operation;
    const byFirstSegment = controllerName(named.operation, tag, path);
    const name =
      earlier.scopeOf(named) === byFirstSegment
        ? byFirstSegment
        : controllerName(named.operation, tag, classInId(named.operation) ?? resourcePath(path));
    const group = byName.get(name) ?? newGroup(name);
    byName.set(name, group);
    if (tag && stemOf(chosenController(tag) ?? tag.name) === name) group.description ??= tag.description;
    group.methods.push({ ...methodNameRequest(named, name, earlier), of: named });
  }
  const groups = [...byName.values()].sort((a, b) => compare(a.className, b.className));
  const files = groups.map((group) => group.file);
  const methods = groups.flatMap((group) => group.methods);
  return {
    groups,
    given: {
      files: allocate(files, previous?.files, '-'),
      methods: allocate(methods, earlier.following(methods)),
    },
  };
}

function newGroup(name: string): Group {
  const className = `${name}Controller`;
  const request = { owner: className, name: '' };
  return {
    className,
    file: { ...request, wanted: fileStem(name), rank: 1 },
    base: { ...request, wanted: `${className}Base`, otherwise: `Abstract${className}`, rank: 1 },
    methods: [],
  };
}

/** Texts that give the same class name, such as `pets` and `Pets`, share the controller. */
function controllerName({ object, pathItem }: Operation, tag: Tag | undefined, path: string): string {
  const segments = withoutLabel(path)
    .replace(/\{[^{}]*\}/g, '')
    .split('/');
  const texts = [...[object, pathItem, tag].map(chosenController), object.tags?.[0], ...segments];
  return texts.map((text) => stemOf(text ?? '')).find((name) => name !== '') ?? 'Root';
}

function stemOf(text: string): string {
  return pascalCase(text).replace(/(?<=.)Controller$/, '');
}

function chosenController(holder: Extensions | undefined): string | undefined {
  const chosen = holder?.['x-scaffold-controller'];
  return typeof chosen === 'string' ? chosen : undefined;
}

function methodNameRequest(named: NamedOperation, scope: string, earlier: EarlierNames): NameRequest {
  const { operation, owner, location, rank, otherwise: long = named.wanted } = named;
  const request = { scope, owner, location, rank: rank + 1, name: '' };
  const text = operation.object['x-scaffold-method'];
  const chosen = typeof text !== 'string' ? '' : isIdentifier(text) ? text : camelCase(text);
  if (chosen) return { ...request, wanted: methodName(chosen), rank: 1, isChosen: true };
  if (earlier.has({ ...request, wanted: long })) return { ...request, wanted: long };
  const wanted = methodName(camelCase(methodInId(operation, scope) ?? '')) || named.wanted;
  return { ...request, wanted, otherwise: wanted === long ? undefined : long };
}
