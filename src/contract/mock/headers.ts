import { setOwn, type Parameter } from '../../spec/index.js';
import { headersWriter, HttpError, limitsOf } from '../../wire/index.js';
import { NoSample } from '../samples/no-sample.js';
import type { Samples } from '../samples/samples.js';

// A made-up value for one of these would break the transfer, or change how a browser treats the origin.
const OF_THE_HOST =
  /^(?:content-(?:encoding|range|md5|digest|security-policy)|connection|keep-alive|upgrade|date|digest|strict-transport-security|access-control-.*)$/;
const FRAMING = ['content-length', 'transfer-encoding', 'trailer'];
const TRUE_VALUES: Record<string, string> = { 'content-encoding': 'identity', connection: 'keep-alive' };
const TRIES = 8;

/** A value for each documented header. An optional one that has none is left out. */
export function sampleHeaders(samples: Samples, declared: readonly Parameter[]): Record<string, unknown> {
  const headers: Record<string, unknown> = {};
  for (const header of declared) {
    if (FRAMING.includes(header.key) || (!header.required && OF_THE_HOST.test(header.key))) continue;
    const value = sampleOf(samples, header);
    if (value !== undefined) setOwn(headers, header.key, value);
    else if (header.required) {
      throw new HttpError(501, `The mock has no value that fits the response header ${header.name}`);
    }
  }
  return headers;
}

/** Whether a value can be sent in a header, and still fits its schema when it is read back. */
export function fitsHeader(samples: Samples, header: Parameter, value: unknown): boolean {
  let fits = value !== undefined && value !== null;
  const refuse = (): void => void (fits = false);
  const writer = headersWriter(
    {
      validators: samples.validators.response,
      limits: limitsOf(),
      validates: true,
      strips: false,
      bigints: true,
      report: refuse,
      warn: () => {},
      onStreamError: refuse,
    },
    [header],
  );
  try {
    writer.check(writer.encode({ status: 200, headers: { [header.key]: value } }));
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    return false;
  }
  return fits;
}

function sampleOf(samples: Samples, header: Parameter): unknown {
  if (Object.hasOwn(TRUE_VALUES, header.key)) {
    return fitsHeader(samples, header, TRUE_VALUES[header.key]) ? TRUE_VALUES[header.key] : undefined;
  }
  try {
    for (let salt = 0; salt < TRIES; salt++) {
      const value = samples.response(header, salt === 0 ? {} : { random: true, salt });
      if (fitsHeader(samples, header, value)) return value;
    }
  } catch (error) {
    if (!(error instanceof NoSample)) throw error;
  }
  return undefined;
}
