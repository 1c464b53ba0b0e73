import { Shapes, type Direction, type Spec } from '../spec/index.js';
import { codeSource, createFinisher, Validators, type Vocabulary } from '../validate/index.js';
import type { ReadOptions, WriteOptions } from '../wire/index.js';
import type { ContractSteps } from './binding/bound-operation.js';
import type { Services } from './exchange.js';
import type { Logger } from './logger.js';
import type { ValidationOptions } from './options.js';

/** How the values of one API are read and written. */
export interface CodecOptions {
  read(steps: ContractSteps | undefined): ReadOptions;
  /** For one operation, whose `log` is told of what goes wrong. */
  write(log: Required<Logger>, steps: ContractSteps | undefined): WriteOptions;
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
      mostErrors: limits.errors,
      refuseHidden,
      warn: (message) => warnings.once(message),
    });
  const ofRequests = validatorsFor('request', validate.readOnly === 'refuse');
  const ofResponses = validatorsFor('response', true);
  const finisherOf = createFinisher(ofRequests, spec);
  return {
    read: (steps) => ({
      validators: ofRequests,
      limits,
      finisherOf,
      validates: requests && steps?.validates !== false,
    }),
    write: (log, steps) => ({
      validators: ofResponses,
      limits,
      validates: responses !== false && steps?.validates !== false && !steps?.checksOwnResponses,
      strips: stripResponses,
      bigints: spec.int64 === 'bigint',
      report(violation) {
        if (steps?.validates === false) return;
        if (responses === true) throw violation;
        if (responses === 'log') log.warn({}, violation.message);
      },
      onStreamError: (error) => log.error({ err: error }, 'A streamed response failed'),
    }),
  };
}
