import type { Operation } from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';
import type { Resource } from '../sequences/resources.js';
import type { NoAnswer, Reply } from './reply.js';
import type { Outgoing } from './transport.js';

/** A request that was sent, and what came of it. */
export interface Call {
  /** Its place among the requests of the run. */
  number: number;
  operation: Operation;
  values: RequestValues;
  request: Outgoing;
  /** 0 where no answer came. */
  status: number;
  reply: Reply;
  lost?: NoAnswer;
  mock: boolean;
  /** The run's own resources that the request names. */
  mentions: Mention[];
  created?: ResourceInstance;
  /** What it gave another id, and that id. */
  renamed?: { instance: ResourceInstance; id: unknown };
  /** The GET that gave the tag in its `If-Match`. */
  tagged?: Call;
}

/** A resource that this run created. */
export interface ResourceInstance {
  resource: Resource;
  /** The id that it was created with. */
  id: unknown;
  /** Each id that it has had, the present one last. */
  ids: unknown[];
  creation: Call;
  /** The last success of each other operation that changed it. */
  changes: Map<Operation, Call>;
  removed: boolean;
  /** The status with which the server last refused to remove it. */
  refusal?: number;
  /** The first call that removed it. */
  removal?: Call;
}

/** A place in a request that names something which the run created. */
export interface Mention {
  keys: string[];
  value: unknown;
  /** As in a `Reference`. */
  field?: string;
  instance: ResourceInstance;
  /** What had been done to it by then. */
  changes: Call[];
}

/** Whether a call did what it asked for. */
export function succeeded(call: Call | undefined): boolean {
  return call !== undefined && call.status >= 200 && call.status < 400;
}
