import type { ServerSentEvent } from '../message-values.js';
import { splitText } from '../web-stream.js';

/** The events of a `text/event-stream` body, with `data` as text. */
export async function* eventsOf(
  body: ReadableStream<Uint8Array>,
): AsyncGenerator<Partial<ServerSentEvent<string>>> {
  let event: Partial<ServerSentEvent<string>> = {};
  for await (const piece of splitText(body, '\n')) {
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
