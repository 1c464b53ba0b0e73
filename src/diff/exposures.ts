import {
  operationsOf,
  Outline,
  requestBodyOf,
  responsesOf,
  Shapes,
  type Media,
  type OpenApiDocument,
  type Operation,
} from '../spec/index.js';

/** Makes the function that says what an operation's successes, or the body that its handler gets, may now carry, and was kept out before. */
export function exposures(
  before: OpenApiDocument,
  after: OpenApiDocument,
): (old: Operation, now: Operation) => string[] {
  const [olds, nows] = [new Shapes(before, 'both'), new Shapes(after, 'both')];
  const [inRequests, inResponses, inPublic] = [
    comparison('handler'),
    comparison('caller'),
    comparison('anyone'),
  ];
  const hasSecrets = operationsOf(after).some(({ security }) => security.length > 0);
  const ofContent = (
    between: Comparison,
    was: Media[] = [],
    content: Media[] = [],
    place: string,
  ): string[] =>
    content.flatMap(({ mediaType, schema }) => {
      const old = was.find((one) => one.mediaType === mediaType);
      return old
        ? between(new Outline(olds, olds.of(old.schema)), new Outline(nows, nows.of(schema)), place)
        : [];
    });
  return (old, now) => {
    const former = responsesOf(before, old);
    return [
      ...ofContent(
        inRequests,
        requestBodyOf(before, old)?.content,
        requestBodyOf(after, now)?.content,
        'request body',
      ),
      ...responsesOf(after, now)
        .filter(({ status }) => status.startsWith('2'))
        .flatMap(({ status, content }) =>
          ofContent(
            hasSecrets && now.security.length === 0 ? inPublic : inResponses,
            former.find((one) => one.status === status)?.content,
            content,
            `response ${status} body`,
          ),
        ),
    ];
  };
}

type Comparison = (old: Outline, now: Outline, place: string) => string[];

function comparison(reader: 'handler' | 'caller' | 'anyone'): Comparison {
  const isWriteOnly = ({ parts }: Outline): boolean => parts.some(({ writeOnly }) => writeOnly === true);
  // Each schema is walked once for all operations, so a change shows at the first that reaches it.
  const seen = new Map<unknown, Set<unknown>>();
  const identityOf = ({ parts }: Outline): unknown => parts.find((part) => part.properties ?? part.items);
  const between = (old: Outline, now: Outline, place: string, depth = 0): string[] => {
    const partners = seen.get(identityOf(old)) ?? new Set();
    if (!identityOf(old) || partners.has(identityOf(now) ?? now)) return [];
    seen.set(identityOf(old), partners.add(identityOf(now) ?? now));
    if (old.has('array')) return between(old.item(), now.item(), `${place}[]`, depth + 1);
    if (!old.open && now.open && (now.has('object') || !now.types))
      return [`${place} may now have any property`];
    return [...now.names].flatMap((name) => {
      const [was, is] = [old.property(name), now.property(name)];
      const inner = `${place}${depth === 0 ? ' ' : '.'}${name}`;
      if (!old.names.has(name))
        return reader === 'anyone' && !old.open && !isWriteOnly(is)
          ? `${inner} is new, and is sent with no credential`
          : [];
      return reader !== 'handler' && isWriteOnly(was) && !isWriteOnly(is)
        ? `${inner} is no longer writeOnly`
        : between(was, is, inner, depth + 1);
    });
  };
  return between;
}
