import {
  bodyKindOf,
  describesWholeEvent,
  itemShapeOf,
  Outline,
  textShapeOf,
  type Media,
  type Shape,
} from '../../spec/index.js';
import { jsonText, templateText } from '../source-text.js';
import { multipartType } from './multipart.js';
import { literal, named, STRING, union, type Plain } from './plain.js';
import type { ValueKind } from './reading.js';
import { typeOf } from './shape-type.js';

/** The type of a body that a handler is given. */
export function receivedBody(reading: ValueKind, media: Media): Plain {
  const { scope, shapes } = reading;
  switch (bodyKindOf(shapes, media)) {
    case 'json':
    case 'form':
      return typeOf(reading, shapes.of(media.schema));
    case 'multipart':
      return multipartType(reading, shapes.of(media.schema));
    case 'text':
      return typeOf(reading, textShapeOf(shapes, media));
    case 'lines':
      return scope.global('AsyncIterable', typeOf(reading, itemShapeOf(shapes, media)));
    case 'binary':
    case 'events':
      return scope.global('ReadableStream', scope.global('Uint8Array'));
  }
}

/** The type of a body that is to be sent. */
export function sentBody(reading: ValueKind, media: Media): Plain {
  const { scope, shapes } = reading;
  const kind = bodyKindOf(shapes, media);
  if (kind === 'binary') return scope.runtime('BinaryBody');
  if (kind !== 'lines' && kind !== 'events') return receivedBody(reading, media);
  const item = kind === 'lines' ? typeOf(reading, itemShapeOf(shapes, media)) : eventType(reading, media);
  return union([scope.global('AsyncIterable', item), scope.global('Iterable', item)]);
}

/** The type of the essences that a media type's essence, or a range, stands for. */
export function essenceType(essence: string): Plain {
  if (essence === '*/*') return STRING;
  if (!essence.includes('*')) return literal(essence);
  const pieces = essence.split('*').map((piece) => templateText(jsonText(piece).slice(1, -1)));
  return named(`\`${pieces.join('${string}')}\``);
}

function eventType(reading: ValueKind, media: Media): Plain {
  const { scope, shapes } = reading;
  const item = itemShapeOf(shapes, media);
  if (!describesWholeEvent(shapes, media)) return scope.runtime('ServerSentEvent', typeOf(reading, item));
  const contentsOf = (outline: Outline): Shape[] =>
    outline.parts.map((part) => part.contentSchema).filter((content) => content !== undefined);
  const everyContent = new Outline(shapes, item).parts.flatMap((part) =>
    contentsOf(new Outline(shapes, part.properties?.data ?? true)),
  );
  const retype = (name: string | undefined, sub: Shape): Plain | undefined => {
    if (name !== 'data' || everyContent.length === 0) return undefined;
    // A part that leaves the content to the branches must let each branch's content through.
    const own = contentsOf(new Outline(shapes, sub));
    return union([sub, ...(own.length > 0 ? own : everyContent)].map((one) => typeOf(reading, one)));
  };
  return typeOf(reading, item, { around: [], retype });
}
