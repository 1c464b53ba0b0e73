import type { EncodingObject, Parameter } from '../../spec/index.js';

/** How a value is laid out as text. */
export type Style = Pick<Parameter, 'name' | 'style' | 'explode'> & { delimiter?: string };

/** The delimiters of the styles that do not use a comma. */
export const DELIMITERS: Record<string, string> = { spaceDelimited: ' ', pipeDelimited: '|' };

/** The style that an Encoding Object gives a property of a form, if it gives one. */
export function styleOf(name: string, encoding: EncodingObject | undefined): Style | undefined {
  if (encoding?.style === undefined && encoding?.explode === undefined) return undefined;
  const { style = 'form', explode = style === 'form' } = encoding;
  return { name, style, explode, delimiter: encoding['x-delimiter'] };
}
