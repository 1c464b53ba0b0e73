import { fullFormats } from 'ajv-formats/dist/formats.js';
import type { Spec } from '../spec/index.js';

/** The formats that are checked with a pattern, by name. */
export const formatPatterns: Record<string, RegExp> = /* @__PURE__ */ libraryPatterns();

let kept: typeof formatPatterns | undefined;

/** Keeps every pattern in a lean bundle, for code that checks schemas which sync has not seen. */
export function keepFormatPatterns(): void {
  kept = formatPatterns;
}

/** The patterns at hand. Where a bundler defines `globalThis.SCAFFOLD_LEAN`, these may be only the document's own. */
export function patternsWith(precompiled: Spec['precompiled']): Record<string, RegExp> {
  const all = (globalThis as { SCAFFOLD_LEAN?: boolean }).SCAFFOLD_LEAN ? kept : formatPatterns;
  if (!all && !precompiled)
    throw new Error('This bundle defines SCAFFOLD_LEAN, so its spec must be synced with "precompile": true.');
  return { ...precompiled?.formats, ...all };
}

function libraryPatterns(): Record<string, RegExp> {
  const { url, ...libraryFormats } = fullFormats;
  const after = (lookahead: string, format: unknown): RegExp =>
    new RegExp(`^(?=${lookahead})${(format as RegExp).source.slice(1)}`, 'i');
  return {
    ...Object.fromEntries(
      Object.entries(libraryFormats).filter((entry): entry is [string, RegExp] => entry[1] instanceof RegExp),
    ),
    email: after('.{0,320}$', fullFormats.email),
    uri: after('[a-z][a-z\\d+.-]*:', fullFormats['uri-reference']),
  };
}
