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
import { typeOf } from './shape-type.js';
import type { TypeContext } from './type-context.js';
import { literal, named, STRING, union, type TypeNode } from './type-node.js';

/** The type of a body that a handler is given. */
export function receivedBody(context: TypeContext, media: Media): TypeNode {
  const { scope, shapes } = context;
  switch (bodyKindOf(shapes, media)) {
    case 'json':
    case 'form':
      return typeOf(context, shapes.of(media.schema));
    case 'multipart':
      return multipartType(context, shapes.of(media.schema));
    case 'text':
      return typeOf(context, textShapeOf(shapes, media));
    case 'lines':
      return scope.global('AsyncIterable', typeOf(context, itemShapeOf(shapes, media)));
    case 'binary':
    case 'events':
      return scope.global('ReadableStream', scope.global('Uint8Array'));
  }
}

/** The type of a body that is to be sent. */
export function sentBody(context: TypeContext, media: Media): TypeNode {
  const { scope, shapes } = context;
  const kind = bodyKindOf(shapes, media);
  if (kind === 'binary') return scope.runtime('BinaryBody');
  if (context.wide && (kind === 'json' || kind === 'text'))
    return union([receivedBody(context, media), scope.runtime('RawBody')]);
  if (kind !== 'lines' && kind !== 'events') return receivedBody(context, media);
  const item = kind === 'lines' ? typeOf(context, itemShapeOf(shapes, media)) : eventType(context, media);
  return union([scope.global('AsyncIterable', item), scope.global('Iterable', item)]);
}

/** The type of the essences that a media type's essence, or a range, stands for. */
export function essenceType(essence: string): TypeNode {
  if (essence === '*/*') return STRING;
  if (!essence.includes('*')) return literal(essence);
  const pieces = essence.split('*').map((piece) => templateText(jsonText(piece).slice(1, -1)));
  return named(`\`${pieces.join('${string}')}\``);
}

function eventType(context: TypeContext, media: Media): TypeNode {
  const { scope, shapes } = context;
  const item = itemShapeOf(shapes, media);
  if (!describesWholeEvent(shapes, media)) return scope.runtime('ServerSentEvent', typeOf(context, item));
  const contentsOf = (outline: Outline): Shape[] =>
    outline.parts.map((part) => part.contentSchema).filter((content) => content !== undefined);
  const everyContent = new Outline(shapes, item).parts.flatMap((part) =>
    contentsOf(new Outline(shapes, part.properties?.data ?? true)),
  );
  const retype = (name: string | undefined, sub: Shape): TypeNode | undefined => {
    if (name !== 'data' || everyContent.length === 0) return undefined;
    // A part that leaves the content to the branches must let each branch's content through.
    const own = contentsOf(new Outline(shapes, sub));
    return union([sub, ...(own.length > 0 ? own : everyContent)].map((one) => typeOf(context, one)));
  };
  return typeOf(context, item, { around: [], retype });
}
