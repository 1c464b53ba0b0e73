import { faultAt, findingsOf, type Failure, type Fault } from './failure.js';

const OTHER_TYPE = 1e6;
const OTHER_TAG = 1e3;

/** When no branch of a union matches, speaks of the one that the caller most likely meant. */
export function closestBranch(failures: readonly Failure[]): Failure {
  const distances = failures.map((failure) => distance(failure, 0));
  const least = Math.min(...distances);
  const closest = failures.filter((_, index) => distances[index] === least);
  const [first = 'is not allowed'] = closest;
  if (closest.length <= 1) return first;

  if (least >= OTHER_TYPE) {
    const types = closest.flatMap(expectedTypes);
    return [{ instancePath: '', keyword: 'type', params: { type: [...new Set(types)] } }];
  }
  const findings = closest.map((failure) => findingsOf(failure, 2));
  const pointers = new Set(findings.flat().map(({ pointer }) => pointer));
  if (pointers.size > 1 || findings.some((list) => list.length > 1)) {
    return [
      faultAt(undefined, `must match one of ${failures.length} alternatives`),
      faultAt(undefined, first),
    ];
  }
  const messages = [...new Set(findings.flat().map(({ message }) => message))];
  // Nested unions must not double the message at each level.
  const joined = messages.join(', or ').replaceAll(', or must be ', ' or ');
  const message = joined.length > 1000 ? (messages[0] as string) : joined;
  return [{ ...faultAt(undefined, message), instancePath: [...pointers][0] ?? '' }];
}

/** How far a value is from a branch. Looks at the value and its own properties only, so its cost is bounded. */
function distance(failure: Failure, depth: number): number {
  if (typeof failure === 'string') return 1;
  let sum = 0;
  for (const { keyword, instancePath, params } of failure) {
    const level = depth + (instancePath === '' ? 0 : instancePath.lastIndexOf('/') === 0 ? 1 : 2);
    if (keyword === 'type' && level === 0) return OTHER_TYPE;
    if (keyword === 'check' && level < 2) sum += distance(params as Failure, level);
    else sum += level === 1 && isTag(keyword, params) ? OTHER_TAG : 1;
  }
  return Math.min(sum, OTHER_TYPE);
}

function isTag(keyword: string, params: unknown): boolean {
  return (
    keyword === 'const' ||
    (keyword === 'enum' && (params as { allowedValues: unknown[] }).allowedValues.length === 1)
  );
}

function expectedTypes(failure: Failure): string[] {
  if (typeof failure === 'string') return [];
  return failure.flatMap(({ keyword, instancePath, params }: Fault) => {
    if (instancePath !== '') return [];
    if (keyword === 'type') return (params as { type: string | string[] }).type;
    return keyword === 'check' ? expectedTypes(params as Failure) : [];
  });
}
