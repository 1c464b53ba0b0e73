import type { TextProblem } from './span.js';

/** Bytes as text with `\n` line ends. UTF-8, UTF-16 and UTF-32 tell themselves apart; a code page does not. */
export function decodeText(bytes: Uint8Array): { text: string; problem?: TextProblem } {
  const encoding = encodingOf(bytes);
  if (encoding.startsWith('utf-32')) return { text: tidy(decodeUtf32(bytes, encoding === 'utf-32le')) };
  try {
    return { text: tidy(new TextDecoder(encoding, { fatal: true }).decode(bytes)) };
  } catch {
    const text = tidy(new TextDecoder(encoding).decode(bytes));
    const message = `This character is not valid ${encoding.toUpperCase()}`;
    const fix = 'Save the file as UTF-8: a legacy code page cannot be told from its bytes.';
    return { text, problem: { code: 'bad-encoding', offset: text.indexOf('\ufffd'), message, fix } };
  }
}

/** Without a byte-order mark, the zero bytes of the first character, which is ASCII, give the encoding away. */
function encodingOf([a, b, c, d]: Uint8Array): string {
  if (a === 0 && b === 0) return 'utf-32be';
  if (c === 0 && d === 0) return 'utf-32le';
  if ((a === 0xfe && b === 0xff) || a === 0) return 'utf-16be';
  return (a === 0xff && b === 0xfe) || b === 0 ? 'utf-16le' : 'utf-8';
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let text = '';
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const point = view.getUint32(at, littleEndian);
    text += String.fromCodePoint(point > 0x10ffff ? 0xfffd : point);
  }
  return text;
}

function tidy(text: string): string {
  let end = text.length;
  // Old DOS tools end a file with Ctrl-Z, and a crash can pad one with zeros.
  while (text[end - 1] === '\x1a' || text[end - 1] === '\0') end--;
  return text
    .slice(0, end)
    .replace(/^\ufeff+/, '')
    .replace(/\r\r?\n|\r/g, '\n');
}
