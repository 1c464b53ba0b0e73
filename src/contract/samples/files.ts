import { essenceOf, getOwn, mapValues, type Media, type Outline } from '../../spec/index.js';
import { isRecord } from '../../wire/index.js';

const IN_A_RANGE: Record<string, string> = {
  'image/*': 'image/png',
  'audio/*': 'audio/mpeg',
  'video/*': 'video/mp4',
  'text/*': 'text/plain',
};

/** One media type that a range covers. */
export function typeWithin(range: string, otherwise = 'application/octet-stream'): string {
  const essence = essenceOf(range);
  if (!essence.includes('*')) return range;
  if (essence === '*/*' || essence === 'application/*') return otherwise;
  return getOwn(IN_A_RANGE, essence) ?? essence.replaceAll('*', 'example');
}

/** A file that holds a text. Its date is fixed, so that equal samples are equal. */
export function fileOf(text: string, type: string): File {
  const extension = /^(?:image|audio|video)\/(\w+)|\/(pdf|zip|csv|json|xml)\b/.exec(type);
  const name = `sample.${extension?.[1] ?? extension?.[2] ?? (type.startsWith('text/') ? 'txt' : 'bin')}`;
  return new File([text], name, { type, lastModified: 0 });
}

/** A multipart body with a `File` for each text that stands for one. */
export function withFiles(media: Media, outline: Outline, value: unknown, field?: string): unknown {
  if (Array.isArray(value))
    return value.map((item, index) => withFiles(media, outline.item(index), item, field));
  if (isRecord(value))
    return mapValues(value, (item, name) => withFiles(media, outline.property(name), item, field ?? name));
  if (typeof value !== 'string' || field === undefined || !outline.binary) return value;
  const declared =
    getOwn(media.encoding, field)?.contentType ??
    outline.parts.find((part) => part.contentMediaType)?.contentMediaType;
  return fileOf(value, typeWithin(essenceOf(declared?.split(',')[0] ?? '*/*')));
}

/** A value with a text in place of each file, as validators need it. */
export function withoutFiles(value: unknown): unknown {
  if (value instanceof Blob) return 'x'.repeat(Math.min(value.size, 100_000));
  if (Array.isArray(value)) return value.map(withoutFiles);
  return isRecord(value) ? mapValues(value, withoutFiles) : value;
}
