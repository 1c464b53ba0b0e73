import { _, Ajv2020, Name, type CodeKeywordDefinition } from 'ajv/dist/2020.js';
import { compilePattern } from '../../spec/schema.js';
import type { Check, Fault } from './failure.js';
import type { Lowered } from './lower.js';

/** What a compiled schema calls back into, as its `this`. */
export interface Callbacks {
  checks: readonly Check[];
  enough(faults: number): boolean;
}

/** A lowered schema as ajv compiles it. */
export interface Compiled {
  (this: Callbacks, value: unknown): boolean;
  errors?: Fault[] | null;
}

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

/** Makes a function that compiles lowered schemas with ajv. */
export function createCompiler(): (schema: Lowered) => Compiled {
  const ajv = new Ajv2020({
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
      optimize: false,
      regExp: Object.assign((pattern: string) => compilePattern(pattern), { code: 'pattern' }),
    },
  });
  return (schema) => ajv.compile(schema) as Compiled;
}
