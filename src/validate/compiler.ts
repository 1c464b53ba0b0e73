import core, { _, Name, type CodeKeywordDefinition } from 'ajv/dist/core.js';
import applicators from 'ajv/dist/vocabularies/applicator/index.js';
import validation from 'ajv/dist/vocabularies/validation/index.js';
import { compilePattern } from '../spec/index.js';
import type { Compiled, Lowered, PassCode, PassCompiler } from './code.js';
import { PassSource } from './one-pass/source.js';

// Node gives a CommonJS module's whole `exports` as its default; some bundlers and test runners give `exports.default`.
const defaultOf = <T>(module: { default: T }): T => module.default ?? (module as T);
const Ajv = defaultOf(core);

const check: CodeKeywordDefinition = {
  keyword: 'check',
  error: { message: '', params: ({ params }) => _`${params.failure}` },
  code(context) {
    for (const index of context.schema as number[]) {
      const failure = context.gen.const('failure', _`this.checks[${index}](${context.data})`);
      context.setParams({ failure });
      context.gen.if(_`${failure} !== undefined`, () => context.error());
    }
  },
};

// Sound because branches are never inline: an error in a compiled schema always makes it fail.
const stop: CodeKeywordDefinition = {
  keyword: 'stop',
  code({ gen, it }) {
    const errors = new Name('errors');
    gen.if(_`${errors} > 0 && this.enough(${errors})`, () =>
      gen.assign(_`${it.validateName}.errors`, new Name('vErrors')).return(false),
    );
  },
};

/** An ajv that knows the keywords of lowered schemas and no others, which makes it quicker to load. */
export function createAjv(code: { source: boolean; optimize: boolean }): core.default {
  return new Ajv({
    allErrors: true,
    messages: false,
    meta: false,
    validateSchema: false,
    addUsedSchema: false,
    strict: false,
    strictNumbers: true,
    logger: false,
    keywords: [...defaultOf(validation), ...defaultOf(applicators)(true), check, stop],
    code: {
      ...code,
      regExp: Object.assign((pattern: string) => compilePattern(pattern), { code: 'kit.compilePattern' }),
    },
  });
}

/** Makes a function that compiles lowered schemas. */
export function createCompiler(): (schema: Lowered) => Compiled {
  const ajv = createAjv({ source: false, optimize: false });
  return (schema) => ajv.compile(schema) as Compiled;
}

/** Compiles each function of the fast path when a value first reaches it. */
export const compilePasses: PassCompiler = (shapes) => {
  const source = new PassSource(shapes);
  return {
    rootOf: (shape) => source.rootOf(shape),
    at: (index) =>
      new Function(`"use strict";return ${source.codeAt(index)}`)() as ReturnType<PassCode['at']>,
  };
};
