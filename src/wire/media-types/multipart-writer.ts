import { essenceOf, getOwn, type Media } from '../../spec/index.js';
import { isRecord, membersOf } from '../parameters/style-writer.js';
import { styledPairs, unstyledFields } from './form-writer.js';

/** An object as `multipart/form-data`. */
export function encodeMultipart(media: Media, value: unknown): { contentType: string; body: Blob } {
  const boundary = `boundary-${Array.from(crypto.getRandomValues(new Uint32Array(4))).join('')}`;
  const quoted = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const part = (name: string, content: string | Blob, type?: string): (string | Blob)[] => {
    const file = typeof content === 'string' ? '' : `; filename=${quoted((content as File).name || 'blob')}`;
    const head = `Content-Disposition: form-data; name=${quoted(name)}${file}${type ? `\r\nContent-Type: ${type}` : ''}`;
    return [`--${boundary}\r\n${head}\r\n\r\n`, content, '\r\n'];
  };
  const partsOf = (name: string, item: unknown): (string | Blob)[] => {
    if (item instanceof Blob) {
      const declared = getOwn(media.encoding, name)?.contentType?.split(',').map(essenceOf);
      return part(
        name,
        item,
        item.type ||
          (declared?.find((one) => /^[\w.+-]+\/[\w.+-]+$/.test(one)) ?? 'application/octet-stream'),
      );
    }
    if (holdsFile(item)) {
      const flat = Array.isArray(item) && item.every((one) => one instanceof Blob);
      return membersOf(item).flatMap(([key, one]) => partsOf(flat ? name : `${name}[${key}]`, one));
    }
    const styled = styledPairs(media, name, item, String);
    if (styled) return styled.flatMap(([key, text]) => part(key, text));
    return unstyledFields(media, name, item).flatMap(({ text, json }) =>
      part(name, text, json ? 'application/json' : undefined),
    );
  };
  const parts = membersOf(value).flatMap(([name, item]) => partsOf(name, item));
  return {
    contentType: `multipart/form-data; boundary=${boundary}`,
    body: new Blob([...parts, `--${boundary}--\r\n`]),
  };
}

/** Whether a value is a file, or has one anywhere in it. */
export function holdsFile(value: unknown): boolean {
  return (
    value instanceof Blob ||
    ((Array.isArray(value) || isRecord(value)) && Object.values(value).some(holdsFile))
  );
}
