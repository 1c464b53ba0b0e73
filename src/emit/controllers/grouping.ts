import { withoutLabel, type Extensions, type OpenApiDocument, type Operation } from '../../spec/index.js';
import { allocate, compare, type NameRequest, type Names } from '../names/allocate.js';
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
  for (const named of operations.filter(({ outgoing }) => !outgoing)) {
    const tag = tags.get(named.operation.object.tags?.[0] ?? '');
    const name = controllerName(named.operation, tag);
    const group = byName.get(name) ?? newGroup(name);
    byName.set(name, group);
    if (tag && stemOf(chosenController(tag) ?? tag.name) === name) group.description ??= tag.description;
    group.methods.push({ ...methodNameRequest(named), scope: name, of: named });
  }
  const groups = [...byName.values()].sort((a, b) => compare(a.className, b.className));
  const files = groups.map((group) => group.file);
  const methods = groups.flatMap((group) => group.methods);
  return {
    groups,
    given: { files: allocate(files, previous?.files, '-'), methods: allocate(methods, previous?.methods) },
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
function controllerName({ object, pathItem, path }: Operation, tag: Tag | undefined): string {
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

function methodNameRequest({ operation, wanted, owner, location, rank }: NamedOperation): NameRequest {
  const text = operation.object['x-scaffold-method'];
  const chosen = typeof text !== 'string' ? '' : isIdentifier(text) ? text : camelCase(text);
  return {
    wanted: chosen ? methodName(chosen) : wanted,
    owner,
    location,
    rank: chosen ? 1 : rank + 1,
    name: '',
  };
}
