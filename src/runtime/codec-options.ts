import { Shapes, type Direction, type Spec } from '../spec/index.js';
import { codeSource, createFinisher, Validators } from '../validate/index.js';
import type { Limits, ReadOptions, WriteOptions } from '../wire/index.js';
import type { Logger } from './logger.js';
import type { RuntimeOptions } from './options.js';

/** How the values of one API are read and written. */
export interface CodecOptions {
  read: ReadOptions;
  /** For one operation, whose `log` is told of what goes wrong. */
  write(log: Required<Logger>, checksOwnResponses: boolean): WriteOptions;
}

/** Turns an API's options into those of the readers and writers. Nothing is compiled yet. */
export function codecOptionsOf(
  spec: Spec,
  { validate = {}, formats, keywords }: Pick<RuntimeOptions, 'validate' | 'formats' | 'keywords'>,
  limits: Limits,
): CodecOptions {
  const { requests = true, responses = true, stripResponses = false } = validate;
  const code = codeSource(spec.precompiled);
  const validatorsFor = (direction: Direction, refuseHidden: boolean): Validators =>
    new Validators(new Shapes(spec.document, direction), {
      ...code,
      formats,
      keywords,
      mostErrors: limits.errors,
      refuseHidden,
    });
  const ofRequests = validatorsFor('request', validate.readOnly === 'refuse');
  const ofResponses = validatorsFor('response', true);
  return {
    read: {
      validators: ofRequests,
      limits,
      finisherOf: createFinisher(ofRequests, spec),
      validates: requests !== false,
    },
    write: (log, checksOwnResponses) => ({
      validators: ofResponses,
      limits,
      validates: responses !== false && !checksOwnResponses,
      strips: stripResponses,
      bigints: spec.int64 === 'bigint',
      report(violation) {
        if (responses === true) throw violation;
        if (responses === 'log') log.warn({}, violation.message);
      },
      onStreamError: (error) => log.error({ err: error }, 'A streamed response failed'),
    }),
  };
}
