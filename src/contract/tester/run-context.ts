import type { OpenApiDocument, Operation } from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';
import type { Samples } from '../samples/samples.js';
import type { Resource } from '../sequences/resources.js';
import type { Call } from './call.js';
import type { Plan } from './options.js';
import type { Table } from './tables.js';
import type { Transport } from './transport.js';

/** What the parts of a `TestRun` know of it. */
export interface RunContext {
  readonly document: OpenApiDocument;
  readonly operations: Operation[];
  readonly resources: Resource[];
  readonly plan: Plan;
  readonly samples: Samples;
  readonly transport: Transport;
  readonly disposable: boolean | undefined;
  readonly tables: readonly Table[];
  own(operation: Operation): Operation;
  at(method: string, path: string): Operation | undefined;
  isDisposable(): Promise<boolean>;
  read(
    operation: Operation,
    path: RequestValues['path'],
    query?: RequestValues['query'],
  ): Promise<Call | undefined>;
}
