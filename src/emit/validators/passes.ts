import {
  bodyKindOf,
  itemShapeOf,
  operationsOf,
  responsesOf,
  Shapes,
  type OpenApiDocument,
} from '../../spec/index.js';
import { PassSource } from '../../validate/index.js';
import { quote, withSafeStrings } from '../source-text.js';

const SECTION = /^ {4}passes: \{\n.*?^ {4}\},\n/ms;

/** The part of `validators.ts` that has the fast path of every JSON response. */
export function passesSection(document: OpenApiDocument): string {
  const shapes = new Shapes(document, 'response');
  const source = new PassSource(shapes);
  const roots = new Map<string, number>();
  for (const operation of operationsOf(document)) {
    for (const media of responsesOf(document, operation).flatMap(({ content }) => content)) {
      const kind = bodyKindOf(shapes, media);
      const shape =
        kind === 'json' ? shapes.of(media.schema) : kind === 'lines' && itemShapeOf(shapes, media);
      const key = JSON.stringify(shape);
      if (typeof shape === 'object' && !roots.has(key)) roots.set(key, source.rootOf(shape));
    }
  }
  let code = '';
  for (let index = 0; index < source.count; index++)
    code += `        ${withSafeStrings(source.codeAt(index))},\n`;
  return `    passes: {
      schemas: source.document.components?.schemas,
      roots: {
${[...roots].map(([key, index]) => `        ${quote(key)}: ${index},\n`).join('')}      },
      code: [
${code}      ],
    },
`;
}

/** The text of `validators.ts` without that part, as earlier releases wrote it. */
export function withoutPasses(text: string): string {
  return text.replace(SECTION, '');
}
