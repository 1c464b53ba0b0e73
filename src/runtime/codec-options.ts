import { Shapes, type Direction, type Spec } from '../spec/index.js';
import {
  codeSource,
  createFinisher,
  passCodeOf,
  Passes,
  Validators,
  type Vocabulary,
} from '../validate/index.js';
import type { ReadOptions, WriteOptions } from '../wire/index.js';
import type { ContractSteps } from './binding/bound-operation.js';
import type { Services } from './exchange.js';
import type { Logger } from './logger.js';
import type { ValidationOptions } from './options.js';

/** How the values of one API are read and written. */
export interface CodecOptions {
  read(operationId: string, steps: ContractSteps | undefined): ReadOptions;
  /** For one operation, whose `log` is told of what goes wrong. */
  write(operationId: string, log: Required<Logger>, steps: ContractSteps | undefined): WriteOptions;
}

/** Turns an API's options into those of the readers and writers. Nothing is compiled yet. */
export function codecOptionsOf(
  spec: Spec,
  validate: Required<ValidationOptions>,
  { formats, keywords }: Vocabulary,
  { limits, warnings }: Pick<Services, 'limits' | 'warnings'>,
): CodecOptions {
  const { requests, responses, stripResponses } = validate;
  const code = codeSource(spec.precompiled);
  const validatorsFor = (direction: Direction, refuseHidden: boolean): Validators =>
    new Validators(new Shapes(spec.document, direction), {
      ...code,
      formats,
      keywords,
      mostErrors: Math.max(...[limits.common, ...limits.operations.values()].map(({ errors }) => errors)),
      refuseHidden,
      warn: (message) => warnings.once(message),
    });
  const ofRequests = validatorsFor('request', validate.readOnly === 'refuse');
  const ofResponses = validatorsFor('response', true);
  const finisherOf = createFinisher(ofRequests, spec);
  const [requestPasses, responsePasses] = [ofRequests, ofResponses].map(
    (validators) => new Passes(validators, passCodeOf(spec, validators.shapes)),
  );
  return {
    read: (operationId, steps) => ({
      validators: ofRequests,
      passes: requestPasses,
      limits: limits.operations.get(operationId) ?? limits.common,
      finisherOf,
      validates: requests && steps?.validates !== false,
    }),
    write: (operationId, log, steps) => ({
      validators: ofResponses,
      passes: responsePasses,
      limits: limits.common,
      validates: responses !== false && steps?.validates !== false && !steps?.checksOwnResponses,
      strips: stripResponses && !steps?.isUtility,
      bigints: spec.int64 === 'bigint',
      report(violation) {
        if (steps?.validates === false) return;
        if (responses === true) throw violation;
        if (responses === 'log') log.warn({}, violation.message);
      },
      warn: (message) => warnings.once(`${operationId}: ${message}`),
      // A source that heeds the request's signal throws when that aborts.
      onStreamError: (error) =>
        (error as Error | undefined)?.name === 'AbortError'
          ? log.info({}, 'A streamed response was aborted')
          : log.error({ err: error }, 'A streamed response failed'),
    }),
  };
}
