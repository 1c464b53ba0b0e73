import type { Place } from './places.js';

const RESERVED =
  /(?:^|\.)(?:example\.(?:com|org|net)|example|test|invalid)\.?$|^(?:192\.0\.2|198\.51\.100|203\.0\.113)\.\d+$|^\[?2001:db8:/i;
const IN_TEXT =
  /(?<=\/\/(?:[^/@\s]*@)?)(?![^/@\s]*@)(?:\[[\da-f:.]+\]|[\p{L}\d][\p{L}\d.-]*)|(?<=[^\s/]@)[\p{L}\d-]+(?:\.[\p{L}\d-]+)+/giu;
const BARE = /^(?:\d+(?:\.\d+){3}|localhost|(?:[a-z\d-]+\.)+[a-z]{2,})(?=\.?(?:[:/]|$))/i;
const OF_A_HOST =
  /(?:host(?:_?name)?|domain|server|address|ip|master|endpoint|url|uri|ipv4|target)(?:e?s)?$/i;

/** The text of a place with each host that is not kept for examples replaced by one that is. A server may call them. */
export function onReservedHosts({ value, names, outline }: Place): unknown {
  if (typeof value !== 'string' || value.length > 10_000) return value;
  const reserved = (host: string): string =>
    RESERVED.test(host) ? host : /^[\d.]+$/.test(host) ? '192.0.2.1' : 'example.com';
  const isHost = [names.at(-1), ...outline.parts.map(({ format }) => format)].some((word) =>
    OF_A_HOST.test(word ?? ''),
  );
  const text = isHost ? value.replace(BARE, reserved) : value;
  // Base64 has slashes too.
  return /^\/\/|:\/\/|@/.test(text) ? text.replace(IN_TEXT, reserved) : text;
}
