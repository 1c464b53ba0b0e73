import { expect, it } from 'vitest';
import { Inject } from '../../src/entries/index.js';
import { constructorTokensOf } from '../../src/runtime/injection/constructor-tokens.js';

class Base {
  constructor(
    @Inject('A') readonly a,
    @Inject('B') readonly b,
  ) {}
}

// Each is made from text, so that its source is exactly this.
it.each([
  ['super(b, a)', ['B', 'A']],
  ['super(a ?? 1, { b })', ['A', 'B']],
  ['super(a, `x${b}`)', ['A', 'B']],
  ['super(a, globalThis.x ? b : 1)', ['A', 'B']],
  ['super(a, { ...b })', ['A', 'B']],
  ['const first = a, second = first; super(second)', ['A', undefined]],
  ['const all = { a, b }; super(all.b, all.a)', ['B', 'A']],
  ['let t={one:a,two:b};super(t.one,t.two)', ['A', 'B']],
  ['super(a, String({}, b, `x`))', ['A', 'B']],
  ['const all = Object.assign({}, { b }); super(a, all.b)', ['A', 'B']],
  ['const made = new Map(b); super(a, made)', ['A', undefined]],
  ['const all = { ...{ b } }; super(a, all.b)', ['A', 'B']],
  ['super(a, Math.b)', ['A', undefined]],
  ['super(a, { b: 1 })', ['A', undefined]],
  ['super(a, "a b")', ['A', undefined]],
  ['super(a, `b`)', ['A', undefined]],
  ['super(a, /\\b/)', ['A', undefined]],
])('a subclass inherits the tokens that it passes on: %s', (body, tokens) => {
  const type = new Function('Base', `return class extends Base { constructor(a, b) { ${body} } }`)(Base);
  expect(constructorTokensOf(type)).toEqual(tokens);
});
