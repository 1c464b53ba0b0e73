/** One JSON text as a line of JSON Lines or, by the media type, as a record of a JSON text sequence. */
export function writeLine(json: string, essence: string): string {
  return `${essence.endsWith('json-seq') ? '\x1e' : ''}${json}\n`;
}
