import { _, Ajv2020, Name, type CodeKeywordDefinition } from 'ajv/dist/2020.js';
import { compilePattern } from '../../spec/schema.js';
import type { Compiled } from './compiled.js';
import type { Lowered } from './lower.js';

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

/** An ajv that knows the keywords of lowered schemas. */
export function createAjv(code: { source: boolean; optimize: boolean }): Ajv2020 {
  return new Ajv2020({
    allErrors: true,
    messages: false,
    meta: false,
    validateSchema: false,
    addUsedSchema: false,
    strict: false,
    strictNumbers: true,
    logger: false,
    keywords: [check, stop],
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
