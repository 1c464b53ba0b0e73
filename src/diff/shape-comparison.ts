import { Shapes, type OpenApiDocument, type Shape } from '../spec/index.js';
import { closest } from './closest-variant.js';
import { stated, tighterConstraints } from './constraints.js';
import { propertiesOf, requiredBy, typeCovers, variantsOf, type Variant } from './variants.js';

/** A break, and the way to it from the top of the value, such as `.tags[].name`. */
export interface ShapeBreak {
  path: string;
  message: string;
}

/** The old and new shapes at one path. Recursive schemas make these a graph with cycles. */
interface Pair {
  old: Shape[];
  now: Shape[];
  /** Breaks with the same `cause` are one edit to the document, met by different ways. */
  compared?: { breaks: (ShapeBreak & { cause?: string })[]; inside: [step: string, pair: Pair][] };
  /** Every break in or under this pair, once that is known. */
  all?: ShapeBreak[];
}

type Findings = NonNullable<Pair['compared']>;

// Where schemas refer to each other freely, nearly every edit can be reached from nearly every body.
const MAX_BREAKS = 25;

/** Finds what a change of schemas breaks in one direction: a request must accept as much, a response promise as much. */
export class ShapeComparison {
  readonly old: Shapes;
  readonly now: Shapes;
  readonly #pairs = new Map<string, Pair>();
  readonly #ids = new Map<Shape, number>();

  constructor(
    before: OpenApiDocument,
    after: OpenApiDocument,
    private readonly direction: 'request' | 'response',
  ) {
    this.old = new Shapes(before, direction);
    this.now = new Shapes(after, direction);
  }

  /** The breaks nearest to the top, each once, at the shortest way to it. */
  breaks(old: Shape, now: Shape): ShapeBreak[] {
    const root = this.#pair([old], [now]);
    if (root.all) return root.all;
    const found = new Map<string, ShapeBreak>();
    const paths = new Map([[root, '']]);
    for (const [pair, way] of paths) {
      pair.compared ??= this.#compare(pair);
      for (const { path, message, cause = way } of pair.compared.breaks) {
        const key = `${cause} ${path} ${message}`;
        if (!found.has(key)) found.set(key, { path: way + path, message });
      }
      if (found.size > MAX_BREAKS) {
        const more = { path: '', message: 'has more breaking changes than are listed' };
        return (root.all = [...[...found.values()].slice(0, MAX_BREAKS), more]);
      }
      for (const [step, next] of pair.compared.inside) {
        if (!paths.has(next) && next.all?.length !== 0) paths.set(next, way + step);
      }
    }
    if (found.size === 0) for (const pair of paths.keys()) pair.all = [];
    return (root.all = [...found.values()]);
  }

  #pair(old: Shape[], now: Shape[]): Pair {
    const id = (shape: Shape): string | number => this.#id(shape);
    const key = [old, now].map((shapes) => [...new Set(shapes.map(id))].join()).join(' ');
    if (!this.#pairs.has(key)) this.#pairs.set(key, { old: [...new Set(old)], now: [...new Set(now)] });
    return this.#pairs.get(key) as Pair;
  }

  #id(shape: Shape = true): string | number {
    if (typeof shape === 'object' && shape.$ref && Object.keys(shape).length === 1) return shape.$ref;
    if (!this.#ids.has(shape)) this.#ids.set(shape, this.#ids.size);
    return this.#ids.get(shape) as number;
  }

  #compare(pair: Pair): Findings {
    const findings: Findings = { breaks: [], inside: [] };
    const say = (message: string): number => findings.breaks.push({ path: '', message });
    const [olds, nows] = [variantsOf(this.old, pair.old), variantsOf(this.now, pair.now)];
    const isRequest = this.direction === 'request';
    const [sent, accepted] = isRequest ? [olds, nows] : [nows, olds];
    if (sent.some(({ type }) => !accepted.some((other) => typeCovers(other.type, type)))) {
      say(`was ${typesOf(olds)} and is now ${typesOf(nows)}`);
    }
    for (const old of olds) {
      const candidates = nows.filter(({ type }) =>
        isRequest ? typeCovers(type, old.type) : type === old.type,
      );
      if (candidates.length === 0) continue;
      const now = closest(old, candidates, olds);
      if (isRequest) narrowings(old, now, candidates).forEach(say);
      else if (
        stated(old, 'format').some((format) => !stated(now, 'format').includes(format)) &&
        old.type !== 'null'
      ) {
        say(`no longer has the format ${stated(old, 'format').join(', ')}`);
      }
      if (old.type === 'object') this.#compareObjects(old, now, findings);
      if (old.type === 'array') this.#compareArrays(old, now, findings);
    }
    return findings;
  }

  #compareObjects(old: Variant, now: Variant, { breaks, inside }: Findings): void {
    const cause = [old, now].map(({ parts }) => this.#id(parts.at(-1))).join();
    const say = (name: string, message: string): number => breaks.push({ path: `.${name}`, message, cause });
    const [had, has] = [propertiesOf(old), propertiesOf(now)];
    const [wasRequired, isRequired] = [requiredBy(old), requiredBy(now)];
    const others = (variant: Variant): Shape[] => [
      ...stated<Shape>(variant, 'additionalProperties'),
      ...stated<Shape>(variant, 'unevaluatedProperties'),
    ];
    const closed = others(now).includes(false);
    for (const [name, shapes] of had) {
      const next = has.get(name);
      if (next) inside.push([`.${name}`, this.#pair(shapes, next)]);
      else if (this.direction === 'response') say(name, 'is gone');
      else if (closed && !stated<string[]>(now, '$hidden').flat().includes(name))
        say(name, 'is no longer accepted');
    }
    if (this.direction === 'request') {
      for (const name of isRequired) if (!wasRequired.has(name)) say(name, 'is now required');
      if (closed && !others(old).includes(false))
        breaks.push({ path: '', message: 'no longer accepts undeclared properties' });
    } else {
      for (const name of wasRequired) {
        if (!isRequired.has(name) && (has.has(name) || !had.has(name))) say(name, 'is no longer required');
      }
    }
    if (!closed && !others(old).includes(false)) inside.push(['.*', this.#pair(others(old), others(now))]);
  }

  #compareArrays(old: Variant, now: Variant, { inside }: Findings): void {
    const at = ({ parts }: Variant, index: number): Shape[] =>
      parts.map((part) => part.prefixItems?.[index] ?? part.items).filter((shape) => shape !== undefined);
    const fixed = Math.max(0, ...[...old.parts, ...now.parts].map((part) => part.prefixItems?.length ?? 0));
    for (let index = 0; index <= fixed; index++) {
      inside.push([index < fixed ? `[${index}]` : '[]', this.#pair(at(old, index), at(now, index))]);
    }
  }
}

function narrowings(old: Variant, now: Variant, candidates: Variant[]): string[] {
  const open = candidates.filter(({ values }) => !values);
  if (open.length > 0) {
    const listed = new Set(candidates.flatMap(({ values }) => values ?? []));
    if (old.values?.every((value) => listed.has(value))) return [];
    const each = (old.type === 'object' ? [now] : open).map((one) => tighterConstraints(old, one));
    return each.reduce((best, one) => (one.length < best.length ? one : best));
  }
  const allowed = new Set(candidates.flatMap(({ values }) => values ?? []));
  const before =
    old.values ?? (old.type === 'null' ? ['null'] : old.type === 'boolean' ? ['true', 'false'] : undefined);
  if (!before) return [`must now be one of ${some([...allowed])}`];
  const lost = before.filter((value) => !allowed.has(value));
  return lost.length > 0 ? [`no longer accepts ${some(lost)}`] : [];
}

function typesOf(variants: Variant[]): string {
  return [...new Set(variants.map(({ type }) => type ?? 'anything'))].join(' or ') || 'nothing';
}

function some(values: string[]): string {
  return values.slice(0, 5).join(', ') + (values.length > 5 ? ` and ${values.length - 5} more` : '');
}
