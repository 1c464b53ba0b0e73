import type { Media, Operation, Parameter, Shape } from '../spec/index.js';

/** What a schema may do wrong. Each is a rule for requests and one for responses. */
const OF_SCHEMAS = [
  'type',
  'enum',
  'bound',
  'pattern',
  'format',
  'required',
  'property-added',
  'property-removed',
  'branch',
  'keyword',
] as const;

/** One kind of difference between two schemas. */
export type SchemaRule = (typeof OF_SCHEMAS)[number];

/** Every rule, by the name that turns it off. docs/reference/diff.md describes each. */
export const RULES = [
  ...([
    'operation-removed',
    'operation-moved',
    'security',
    'status-removed',
    'status-added',
    'request-default',
  ] as const),
  ...(['request', 'response'] as const).flatMap((part) =>
    ([...OF_SCHEMAS, 'parameter-removed', 'style', 'media-type'] as const).map(
      (rule) => `${part}-${rule}` as const,
    ),
  ),
];

/** The name of a rule. */
export type Rule = (typeof RULES)[number];

/** A message that one document allows and the other refuses. */
export type Witness = { allowedBy: 'old' | 'new' } & (
  | { request: { method: string; url: string; headers: Record<string, string>; body?: unknown } }
  | { response: { status: string; headers: Record<string, unknown>; body?: unknown } }
);

/** A change to the document that can break an existing client. Plain JSON. */
export interface BreakingChange {
  /** Such as `GET /pets`. */
  operation: string;
  message: string;
  rule: Rule;
  /** `may break` is for a change that could be shown neither to be safe nor to be unsafe. */
  level: 'breaking' | 'may break';
  /** Changes with the same one come from one edit to a schema. */
  cause?: number;
  witness?: Witness;
}

/** Which way a message travels: `in` from the old clients to the new API, or `out` from the new API to them. */
export type Flow = 'in' | 'out';

/** Where to look for a witness: in a message of the document that sends it. */
export interface Lead {
  flow: Flow;
  /** As the sending document has it, and as the other one has. */
  operations: [sent: Operation, accepted: Operation];
  /** Set for a response. */
  status?: string;
  /** Whether the operation is a webhook or a callback. */
  outgoing: boolean;
  /** What holds the value. With none, the smallest request is tried. */
  holder?: Parameter | Media;
  /** The schemas that the value must fit and must not fit. */
  shapes?: [sent: Shape, accepted: Shape];
  /** Shapes whose values are likely to be refused, the likeliest first. */
  suspects?(): Shape[];
}

/** A change, with what it takes to look for its witness. */
export interface Found {
  change: BreakingChange;
  lead?: Lead;
}
