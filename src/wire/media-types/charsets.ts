import { essenceOf, mediaParameter } from '../../spec/index.js';
import { HttpError } from '../http-error.js';
import type { Limits } from '../limits.js';
import { leniently, Malformed, parseFields, percentDecode, type Fields } from '../values/fields.js';

const utf8 = new TextDecoder('utf-8', { fatal: true });
// Some releases of Node read windows-1252 as Latin-1, which has control characters in these places.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const XML_DECLARATION = /^<\?xml\s[^>]*?\bencoding\s*=\s*["']([\w.:-]+)["']/;

/** Text by its byte-order mark, else the charset of its `Content-Type`, else XML's declaration, else `fallback`. */
export function decodeText(bytes: Uint8Array, contentType: string, fallback = 'utf-8'): string {
  const charset = charsetOfMark(bytes) ?? charsetOf(contentType) ?? charsetOfXml(bytes, contentType);
  return decode(bytes, decoderOf(charset ?? fallback));
}

/** The fields of a URL-encoded form. Its escapes are in the charset that its `Content-Type` or `_charset_` names. */
export function decodeForm(bytes: Uint8Array, contentType: string, limits: Limits): Fields {
  const field = (): string | undefined => /(?:^|&)_charset_=([\w.:-]+)/.exec(latin1(bytes))?.[1];
  const decoder = decoderOf(
    charsetOfMark(bytes) ?? charsetOf(contentType) ?? (bytes.includes(0x5f) ? field() : undefined) ?? 'utf-8',
  );
  if (decoder.encoding.startsWith('utf-')) return parseFields(decode(bytes, decoder), limits, 'form');
  return parseFields(latin1(bytes), limits, 'form', (text) =>
    percentDecodeAs(text.replaceAll('+', ' '), decoder),
  );
}

/** Undoes percent-encoding whose escapes are bytes of some charset. */
export function percentDecodeAs(text: string, charset: string | Decoder): string {
  const decoder = typeof charset === 'string' ? decoderOf(charset.toLowerCase()) : charset;
  if (decoder === utf8) return percentDecode(text);
  if (/%(?![\da-f]{2})/i.test(text)) throw new Malformed('must be percent-encoded');
  const unescaped = text.replace(/%../g, (escape) => String.fromCharCode(parseInt(escape.slice(1), 16)));
  return decode(
    Uint8Array.from(unescaped, (char) => char.charCodeAt(0)),
    decoder,
  );
}

/** Hosts read each byte of a header as one character. Bytes that are valid UTF-8 were all but surely meant as that. */
export function headerText(text: string): string {
  if (!/[\xc2-\xf4][\x80-\xbf]/.test(text) || /[^\0-\xff]/.test(text)) return text;
  return leniently((latin) => utf8.decode(Uint8Array.from(latin, (char) => char.charCodeAt(0))), text);
}

/** The charset that a `Content-Type` names, in lower case. */
export function charsetOf(contentType: string): string | undefined {
  return (contentType.includes(';') && mediaParameter(contentType, 'charset')?.toLowerCase()) || undefined;
}

/** A `Content-Type` that names UTF-8, in place of any other charset. */
export function asUtf8(contentType: string): string {
  return `${contentType.replace(/;\s*charset=[^;]*/i, '')}; charset=utf-8`;
}

/** The charset that the start of an XML document declares, in lower case. */
export function declaredCharset(xml: string): string | undefined {
  return XML_DECLARATION.exec(xml.slice(0, 256))?.[1]?.toLowerCase();
}

/** The charset that a byte-order mark stands for. */
export function charsetOfMark([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xef && second === 0xbb && third === 0xbf ? 'utf-8' : undefined;
}

/** The charset that XML's first bytes show or declare. */
function charsetOfXml(bytes: Uint8Array, contentType: string): string | undefined {
  if (bytes[0] === 0 ? bytes[1] !== 0x3c : bytes[0] !== 0x3c) return undefined;
  if (!/[/+]xml$/.test(essenceOf(contentType))) return undefined;
  if (bytes[0] === 0 || bytes[1] === 0) return bytes[0] === 0 ? 'utf-16be' : 'utf-16le';
  const declared = declaredCharset(latin1(bytes.subarray(0, 256)));
  // .NET declares UTF-16 for a string that is then sent as UTF-8. In UTF-16, the declaration could not be read so.
  return declared?.startsWith('utf-16') ? undefined : declared;
}

type Decoder = InstanceType<typeof TextDecoder>;

function decoderOf(charset: string): Decoder {
  // Bytes past ASCII under that label are far more often UTF-8 than the windows-1252 that browsers take them for.
  if (charset === 'utf-8' || /^(?:us-)?ascii$/.test(charset)) return utf8;
  try {
    return new TextDecoder(charset, { fatal: true });
  } catch {
    throw new HttpError(415, 'The charset of the body is not supported: use UTF-8');
  }
}

function decode(bytes: Uint8Array, decoder: Decoder): string {
  if (decoder.encoding === 'windows-1252')
    return latin1(bytes).replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80] as string);
  try {
    return decoder.decode(bytes);
  } catch {
    throw new Malformed(`must be valid ${decoder.encoding.toUpperCase()}`);
  }
}

/** Each byte as one character. */
export function latin1(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 4096)
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + 4096)) as string;
  return text;
}
