import { Outline, parametersOf, type OpenApiDocument, type Operation } from '../spec/index.js';
import { parametersReader, type DecodedRequest, type ReadOptions, type ValueError } from '../wire/index.js';

interface Fit {
  narrowness: number;
  takes(values: string[]): boolean;
}

/**
 * Makes the function that settles between templates which match the same requests, such as `/files/{id}` and
 * `/files/{name}`. Of those whose path parameters are valid, it takes the narrowest, else the first.
 */
export function rivalChooser<T>(
  document: OpenApiDocument,
  operationOf: (route: T) => Operation,
  optionsOf: (route: T) => ReadOptions,
): (rivals: readonly T[], values: string[]) => T {
  const fits = new Map<T, Fit>();
  return (rivals, values) => {
    let [best, most] = [rivals[0] as T, -1];
    for (const route of rivals) {
      if (!fits.has(route)) fits.set(route, fitOf(document, operationOf(route), optionsOf(route)));
      const { narrowness, takes } = fits.get(route) as Fit;
      if (narrowness > most && takes(values)) [best, most] = [route, narrowness];
    }
    return best;
  };
}

function fitOf(document: OpenApiDocument, operation: Operation, options: ReadOptions): Fit {
  const { shapes } = options.validators;
  const parameters = parametersOf(document, operation).filter((one) => one.in === 'path');
  const read = parametersReader(
    { ...options, validates: true },
    { path: operation.path, parameters, credentials: [] },
  );
  return {
    narrowness: parameters.reduce(
      (sum, { schema }) => sum + narrownessOf(new Outline(shapes, shapes.of(schema))),
      0,
    ),
    takes(pathValues) {
      const errors: ValueError[] = [];
      read({ pathValues } as never, { path: {} } as DecodedRequest, errors);
      return errors.length === 0;
    },
  };
}

function narrownessOf(outline: Outline): number {
  if (outline.parts.some((part) => part.enum ?? part.const)) return 4;
  if (outline.types && !outline.has('string')) return outline.has('number') ? 2.5 : 3;
  if (outline.parts.some((part) => part.format ?? part.pattern)) return 2;
  return Number(outline.parts.some((part) => part.minLength ?? part.maxLength));
}
