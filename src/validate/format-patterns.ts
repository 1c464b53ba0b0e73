import { fullFormats } from 'ajv-formats/dist/formats.js';

const { url, ...libraryFormats } = fullFormats;
const after = (lookahead: string, format: unknown): RegExp =>
  new RegExp(`^(?=${lookahead})${(format as RegExp).source.slice(1)}`, 'i');

/** The formats that are checked with a pattern, by name. */
export const formatPatterns: Record<string, RegExp> = {
  ...Object.fromEntries(
    Object.entries(libraryFormats).filter((entry): entry is [string, RegExp] => entry[1] instanceof RegExp),
  ),
  email: after('.{0,320}$', fullFormats.email),
  uri: after('[a-z][a-z\\d+.-]*:', fullFormats['uri-reference']),
};
