import { operationsOf, routeOf, type OpenApiDocument, type Operation } from '../spec/index.js';
import { exposures } from './exposures.js';
import { MessageComparison, requestOf } from './messages.js';
import { neighbourhoods } from './neighbours.js';
import { Inclusion } from './schemas/inclusion.js';
import { laxNewcomer, securityLoosened } from './security.js';

/** A change to the document that lets in a caller or a value that was refused, or lets out one that was held back. Plain JSON. */
export interface LoosenedCheck {
  /** Such as `GET /pets`. */
  operation: string;
  message: string;
}

/** What the next document lets in, and the first did not, among some of its routes. Security comes first. */
export function loosenedChecks(
  before: OpenApiDocument,
  after: OpenApiDocument,
  routes: ReadonlySet<string>,
): LoosenedCheck[] {
  const olds = operationsOf(before);
  const index = (key: (old: Operation) => string): Map<string, Operation> =>
    new Map(olds.map((old) => [key(old), old]));
  const labelOf = ({ method, path }: Operation): string => `${method} ${path}`;
  const [byLabel, byRoute, byId] = [index(labelOf), index(routeOf), index(({ id }) => id)];
  const edited = operationsOf(after)
    .filter((now) => routes.has(routeOf(now)))
    .map((now) => ({
      now,
      old: byLabel.get(labelOf(now)) ?? byRoute.get(routeOf(now)) ?? byId.get(now.id),
      operation: labelOf(now),
    }));
  const pairs = edited.flatMap(({ old, ...rest }) => (old ? { old, ...rest } : []));
  const newcomers = olds.some(({ security }) => security.length > 0) ? edited.filter(({ old }) => !old) : [];
  const neighboursOf = neighbourhoods(olds);
  // The new document's requests must fit the old one, as its responses must for an old client.
  const inclusion = new Inclusion(before, after, 'out', () => false, 'request');
  // Of the changes of style, only that of a part's media types can let in more.
  const ofRequests = (old: Operation, now: Operation): string[] =>
    new MessageComparison(inclusion, requestOf(before, old), requestOf(after, now), { outgoing: false }).found
      .filter(({ rule, ofPartTypes }) => rule !== 'request-style' || ofPartTypes)
      .map(({ message }) => message);
  const exposed = exposures(before, after);
  return [
    ...pairs.flatMap(({ old, now, operation }) =>
      securityLoosened({ document: before, ...old }, { document: after, ...now }).map((message) => ({
        operation,
        message,
      })),
    ),
    ...newcomers.flatMap(({ now, operation }) =>
      laxNewcomer(
        { document: after, ...now },
        neighboursOf(now.path).map(({ security }) => ({ document: before, security })),
      ).map((message) => ({ operation, message })),
    ),
    ...pairs.flatMap(({ old, now, operation }) =>
      [...new Set([...ofRequests(old, now), ...exposed(old, now)])].map((message) => ({
        operation,
        message,
      })),
    ),
  ];
}
