import type { ServerSentEvent } from '../handler.js';
import { iteratorOf } from '../web-stream.js';

/** The JSON texts of a JSON Lines body or, by its media type, of a JSON text sequence. */
export async function* jsonTextsOf(
  body: ReadableStream<Uint8Array>,
  essence: string,
): AsyncGenerator<string> {
  for await (const text of pieces(body, essence.endsWith('json-seq') ? '\x1e' : '\n'))
    if (text.trim() !== '') yield text;
}

/** The events of a `text/event-stream` body, with `data` as text. */
export async function* eventsOf(
  body: ReadableStream<Uint8Array>,
): AsyncGenerator<Partial<ServerSentEvent<string>>> {
  let event: Partial<ServerSentEvent<string>> = {};
  for await (const piece of pieces(body, '\n')) {
    for (const line of piece.replace(/\r$/, '').split('\r')) {
      const [, field, value = ''] = /^([^:]*)(?:: ?(.*))?$/s.exec(line) ?? [];
      if (field === 'data') event.data = event.data === undefined ? value : `${event.data}\n${value}`;
      else if (field === 'event' || field === 'id') event[field] = value;
      else if (field === 'retry' && /^\d+$/.test(value)) event.retry = Number(value);
      else if (line === '' && Object.keys(event).length > 0) {
        yield event;
        event = {};
      }
    }
  }
}

async function* pieces(body: ReadableStream<Uint8Array>, separator: string): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let rest = '';
  for await (const chunk of iteratorOf<Uint8Array>(body)) {
    const [first = '', ...others] = decoder.decode(chunk, { stream: true }).split(separator);
    const whole = [rest + first, ...others];
    rest = whole.pop() ?? '';
    yield* whole;
  }
  if (rest !== '') yield rest;
}
