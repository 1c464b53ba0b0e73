import { relative, resolve } from 'node:path';
import ts from 'typescript';
import { isPlainObject } from '../../../spec/index.js';
import { isWithin, readIfPresent } from '../../project-path.js';
import type { Finding } from '../finding.js';
import type { Source } from '../source.js';
import { nameOf } from '../syntax.js';

const { StringLike, NumberLike, BooleanLike } = ts.TypeFlags;
const PRIMITIVES = { string: StringLike, number: NumberLike, boolean: BooleanLike };

/** Finds JSON files of the project, such as settings or a list of bans, that are not of the type that they are parsed as. */
export function* misfitFiles(source: Source): Iterable<Finding> {
  for (const node of source.nodes.filter(ts.isCallExpression)) {
    const file =
      node.expression.getText() === 'JSON.parse' ? fileReadBy(source, node.arguments[0]) : undefined;
    // What is spread over defaults may lack anything.
    const isSpread = ts.findAncestor(
      node,
      (one) => ts.isSpreadAssignment(one) || (ts.isStatement(one) && 'quit'),
    );
    const type = file && !isSpread && source.checker.getContextualType(node);
    const misfit = type && misfitOf(source, parsed(file), type, '');
    if (misfit)
      yield {
        code: 'wrong-contract',
        node,
        message: `In ${relative(source.root, file)}, ${misfit}. A comparison with it never holds.`,
        fix: 'Mend the file, or check it with a schema.',
        mayBeMeant: true,
      };
  }
}

function fileReadBy(source: Source, given: ts.Node | undefined): string | undefined {
  const read = given && source.valueOf(given);
  const [path] = read && ts.isCallExpression(read) && /^readFile/.test(nameOf(read)) ? read.arguments : [];
  const name = path && source.valueOf(path);
  const file = name && ts.isStringLiteralLike(name) ? resolve(source.root, name.text) : '';
  return file.endsWith('.json') && isWithin(source.root, file) ? file : undefined;
}

/** `undefined` for a file that is absent or is no JSON, which the program itself will report. */
function parsed(file: string): unknown {
  const bytes = readIfPresent(file);
  try {
    return bytes && JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}

/** The first place where a value lacks a property of the user's type, or is of another kind. Its values may be secret, and are not quoted. */
function misfitOf(source: Source, value: unknown, given: ts.Type, place: string): string | undefined {
  if (value === undefined || value === null) return undefined;
  const { checker } = source;
  const type = given.getNonNullableType();
  const members = type.isUnion() ? type.types : [type];
  const [kind] =
    Object.entries(PRIMITIVES).find(([, flag]) => members.every(({ flags }) => flags & flag)) ?? [];
  if (kind) return typeof value === kind ? undefined : `${place || 'the whole'} is no ${kind}`;
  if (type.isUnion()) return undefined;
  const within = (parts: [unknown, ts.Type, string][]): string | undefined =>
    parts.map((part) => misfitOf(source, ...part)).find(Boolean);
  if (Array.isArray(value)) {
    const isList = /^(?:Iterable|(?:Readonly)?Array)$/.test(type.getSymbol()?.name ?? '');
    const [item] = isList ? checker.getTypeArguments(type as ts.TypeReference) : [];
    return item && within(value.map((one, at) => [one, item, `${place}[${at}]`]));
  }
  if (!isPlainObject(value)) return undefined;
  const own = type
    .getProperties()
    .filter(({ declarations }) => declarations?.some((one) => source.owns(one)));
  const placeOf = ({ name }: ts.Symbol): string => (place ? `${place}.${name}` : name);
  const lacked = own.find(
    ({ name, flags }) => !(flags & ts.SymbolFlags.Optional) && !Object.hasOwn(value, name),
  );
  return lacked
    ? `${placeOf(lacked)} is absent`
    : within(own.map((one) => [value[one.name], checker.getTypeOfSymbol(one), placeOf(one)]));
}
