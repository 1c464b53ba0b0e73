import type { OpenApiDocument, Spec } from '../spec/document.js';
import { Shapes, type Direction } from '../spec/shape.js';
import type { Api } from './api.js';
import type { Container } from './injection/container.js';
import { limitsOf, type Limits } from './limits.js';
import { consoleLogger, type Logger } from './logger.js';
import type { ApiOptions } from './options.js';
import type { ReadOptions } from './request/value-reader.js';
import { codeSource } from './schema/compiled.js';
import { createFinisher } from './schema/finish.js';
import { Validators } from './schema/validators.js';

/** What all the operations of one API share. */
export interface Settings {
  api(): Api;
  options: ApiOptions;
  container: Container;
  document: OpenApiDocument;
  limits: Limits;
  logger: Logger;
  requests: ReadOptions;
  responses: Validators;
}

/** Fills in the defaults. Nothing is compiled yet. */
export function settingsOf(options: ApiOptions & { spec: Spec }): Omit<Settings, 'api' | 'container'> {
  const { spec, validate = {}, formats, keywords } = options;
  const limits = limitsOf(options.limits);
  if (!Number.isInteger(options.trustProxy ?? 0))
    throw new TypeError('trustProxy must be the number of proxies in front of the server.');

  const code = codeSource(spec.precompiled);
  const validatorsFor = (direction: Direction, refuseHidden: boolean): Validators =>
    new Validators(new Shapes(spec.document, direction), {
      ...code,
      formats,
      keywords,
      mostErrors: limits.errors,
      refuseHidden,
    });

  const validators = validatorsFor('request', validate.readOnly === 'refuse');
  return {
    options,
    document: spec.document,
    limits,
    logger: options.logger ?? consoleLogger,
    requests: {
      validators,
      limits,
      finisherOf: createFinisher(validators, spec),
      validates: validate.requests !== false,
    },
    responses: validatorsFor('response', true),
  };
}
