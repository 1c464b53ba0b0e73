import {
  coverage,
  essenceOf,
  getOwn,
  headersOf,
  isJson,
  mapValues,
  Outline,
  pointerStep,
  type Media,
  type OpenApiDocument,
} from '../../spec/index.js';
import type { Finding } from '../../validate/index.js';
import { pastLimit } from '../limits.js';
import { parameterReader } from '../parameters/parameter-reader.js';
import { fieldKeys } from '../values/brackets.js';
import { addField, JsonText, type Fields } from '../values/fields.js';
import { Invalid, type ReadOptions } from '../values/value-reader.js';
import { decodeText } from './bytes.js';
import { formReader } from './form-reader.js';
import { partsOf, type Part } from './multipart-parts.js';

/** Makes the reader of a `multipart/form-data` body. Files stay in memory, so nothing is left to clean up. */
export function multipartReader(
  options: ReadOptions,
  document: OpenApiDocument,
  media: Media,
): (bytes: Uint8Array, contentType: string) => unknown {
  const { limits, validators } = options;
  const root = new Outline(validators.shapes, validators.shapes.of(media.schema));
  const readForm = formReader(options, media);
  const rules = mapValues(media.encoding ?? {}, ({ contentType, headers }) => ({
    types: contentType?.split(',').map(essenceOf),
    headers: headersOf(document, headers).map((header) => ({
      key: header.key,
      ...parameterReader({ ...options, undeclared: 'keep' }, header),
    })),
  }));

  const outlineOf = (name: string): Outline => {
    const keys = root.names.has(name) ? [name] : fieldKeys(name).slice(0, limits.depth);
    const outline = keys.reduce(
      (one, key) => (one.has('array') && /^\d*$/.test(key) ? one.item() : one.property(key)),
      root,
    );
    return outline.has('array') && !outline.binary ? outline.item() : outline;
  };
  const complaints = (part: Part, name: string, isFile: boolean): string[] => {
    const { types, headers = [] } = (options.validates && getOwn(rules, name)) || {};
    const sent = essenceOf(part.headers.get('content-type') ?? 'text/plain');
    const fits = (type: string): boolean => type === 'application/octet-stream' || coverage(type, sent) > 0;
    return [
      ...(isFile && types && !types.some(fits) ? [`must have the media type ${types.join(' or ')}`] : []),
      ...headers.flatMap(({ key, read }) => {
        const value = read(part.headers.get(key));
        return value instanceof Invalid ? [`has a header ${key} that ${value.findings[0]?.message}`] : [];
      }),
    ];
  };

  return (bytes, contentType) => {
    const fields: Fields = { values: new Map(), decode: (text) => text };
    const findings: Finding[] = [];
    let textBytes = 0;
    for (const part of partsOf(bytes, contentType, limits)) {
      const { name, filename } = part;
      // What a browser sends for a file input that was left empty.
      if (filename === '' && part.bytes.length === 0) continue;
      const type = part.headers.get('content-type') ?? '';
      const outline = outlineOf(name);
      const isFile = outline.binary || (!outline.types && filename !== undefined);
      for (const message of complaints(part, name, isFile))
        findings.push({ pointer: pointerStep(name), message });
      if (isFile) {
        if (part.bytes.length > limits.fileBytes)
          throw pastLimit(413, 'A file is too large', limits, 'fileBytes');
        addField(fields, name, new File([part.bytes], baseName(filename ?? ''), { type }));
        continue;
      }
      if ((textBytes += part.bytes.length) > limits.bodyBytes)
        throw pastLimit(413, 'The fields are too large', limits, 'bodyBytes');
      const text = decodeText(part.bytes, type);
      addField(
        fields,
        name,
        isJson(essenceOf(type)) && (!outline.has('string') || /^\s*["[]/.test(text))
          ? new JsonText(text)
          : text,
      );
    }
    const value = readForm(fields);
    if (findings.length === 0) return value;
    return new Invalid([...findings, ...(value instanceof Invalid ? value.findings : [])]);
  };
}

/** A client's file name may hold a path, which must not reach code that saves the file. */
function baseName(filename: string): string {
  const name = filename
    .slice(Math.max(filename.lastIndexOf('/'), filename.lastIndexOf('\\')) + 1)
    .replace(/\p{Cc}/gu, '');
  return /^\.\.?$/.test(name) ? '' : name;
}
