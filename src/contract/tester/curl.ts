import type { Outgoing } from './transport.js';

/** A command for a POSIX shell that sends the same request. It is one line, with no control character. */
export function curlOf(base: string, request: Outgoing, mask: (text: string) => string): string {
  const { method, target, headers, body } = request;
  const word = (text: string): string => quoted(mask(text));
  const words = ['curl', method === 'HEAD' ? '-I' : '-i'];
  if (method !== 'HEAD' && (method !== 'GET' || body)) words.push('-X', quoted(method));
  if (/[[\]{}]/.test(base + target)) words.push('-g');
  words.push(quoted(base + mask(target)));
  for (const [name, value] of Object.entries(headers))
    words.push('-H', word(value === '' ? `${name};` : `${name}: ${value}`));
  if (!body) return words.join(' ');
  const text = Buffer.from(body).toString();
  if (!/[\p{C}\u2028\u2029\ufffd]/u.test(text)) return [...words, '--data-raw', word(text)].join(' ');
  // No argument can hold a NUL, and no terminal should get raw bytes.
  const format = mask(Buffer.from(body).toString('latin1')).replace(
    /[^ -~]|[\\%]|^-/g,
    (char) => `\\${char.charCodeAt(0).toString(8).padStart(3, '0')}`,
  );
  return ['printf', quoted(format), '|', ...words, '--data-binary', '@-'].join(' ');
}

/** A text as one word of a POSIX shell. */
export function quoted(text: string): string {
  return /^[\w/:.-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}
