import {
  essenceOf,
  isJson,
  isObject,
  Outline,
  pointerStep,
  setOwn,
  type Parameter,
} from '../../spec/index.js';
import { toJson } from '../media-types/json-writer.js';
import type { HandlerResponse, ResponseHeaders } from '../message-values.js';
import { HTTP_TOKEN, type HostResponse } from '../message.js';
import { setCookie } from '../parameters/cookies.js';
import { parameterReader } from '../parameters/parameter-reader.js';
import { Invalid } from '../values/value-reader.js';
import { ContractViolation, type WriteOptions } from '../values/write-options.js';

type Headers = HostResponse['headers'];
type Encoders = ReadonlyMap<string, (value: unknown) => string>;

const VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;

/** Header values as text, under lower-case names. Throws on any that could split the response. */
export function encodeHeaders(given: ResponseHeaders, encoders?: Encoders, headers: Headers = {}): Headers {
  for (const [spelled, value] of Object.entries(given)) {
    if (value === undefined || value === null) continue;
    const name = spelled.toLowerCase();
    const texts =
      name === 'set-cookie' ? [value].flat().map(String) : [encoders?.get(name)?.(value) ?? plainText(value)];
    if (!HTTP_TOKEN.test(name) || !texts.every((text) => VALUE.test(text))) {
      throw new TypeError(
        `The response header ${JSON.stringify(name)} has a character that HTTP does not allow.`,
      );
    }
    setOwn(
      headers,
      name,
      name === 'set-cookie' ? [...(headers[name] ?? []), ...texts] : (texts[0] as string),
    );
  }
  return headers;
}

/** Makes the functions that encode the headers and cookies of one response, and check what came out. */
export function headersWriter(
  options: WriteOptions,
  declared: readonly Parameter[],
): { encode(response: HandlerResponse): Headers; check(headers: Headers): void } {
  const { validators, limits } = options;
  const encoders = new Map(declared.map((header) => [header.key, encoderOf(options, header)]));
  const readOptions = { validators, limits, validates: true, finisherOf: () => undefined, exact: false };
  // The host works out the length, and cookies are many texts that one schema cannot describe.
  const readers = (options.validates ? declared : [])
    .filter(({ key }) => key !== 'content-length')
    .map((header) => ({
      key: header.key,
      ...parameterReader(readOptions, header.key === 'set-cookie' ? { ...header, schema: true } : header),
    }));

  return {
    encode({ headers: given, cookies }) {
      const headers = given ? encodeHeaders(given, encoders) : {};
      if (!cookies) return headers;
      const lines = Object.entries(cookies).map(([name, cookie]) => setCookie(name, cookie));
      return lines.length === 0 ? headers : encodeHeaders({ 'set-cookie': lines }, undefined, headers);
    },
    check(headers) {
      for (const { key, read } of readers) {
        const value = read(Object.hasOwn(headers, key) ? String(headers[key]) : undefined);
        if (!(value instanceof Invalid)) continue;
        const findings = value.findings.map(({ pointer, message }) => ({
          pointer: pointerStep(key) + pointer,
          message,
        }));
        options.report(new ContractViolation('A header does not fit the document', findings));
      }
    },
  };
}

/** A `Content-Disposition` that offers a download under a name in any script. */
export function attachment(filename: string): string {
  const ascii = filename.replace(/[^ !#-$&-.0-[\]-~]/g, '_');
  if (ascii === filename) return `attachment; filename="${ascii}"`;
  const encoded = [...new TextEncoder().encode(filename)].map(
    (byte) => `%${byte.toString(16).padStart(2, '0').toUpperCase()}`,
  );
  return `attachment; filename="${ascii}"; filename*=UTF-8''${encoded.join('')}`;
}

function encoderOf({ validators: { shapes } }: WriteOptions, header: Parameter): (value: unknown) => string {
  if (header.media && isJson(essenceOf(header.media.mediaType))) {
    return (value) => toJson(value, true);
  }
  const outline = new Outline(shapes, shapes.of(header.schema));
  const iso = [...outline.parts, ...outline.item().parts].some(({ format }) => format === 'date-time');
  const text = (value: unknown): string =>
    iso && value instanceof Date ? value.toISOString() : plainText(value);
  return (value) => {
    if (Array.isArray(value)) return value.map(text).join(',');
    if (!isObject(value) || value instanceof Date || value instanceof URL) return text(value);
    const members = Object.entries(value).filter(([, item]) => item !== undefined);
    return members.map(([key, item]) => `${key}${header.explode ? '=' : ','}${text(item)}`).join(',');
  };
}

function plainText(value: unknown): string {
  if (Array.isArray(value)) return value.map(plainText).join(', ');
  return value instanceof Date ? value.toUTCString() : String(value);
}
