import ts from 'typescript';
import { expect, it } from 'vitest';
import { here, installed } from './installed.js';

it.skipIf(!installed).each([[['es2023']], [['es2023', 'dom', 'dom.iterable']]])(
  "fits the hosts' published types with lib %j",
  (libs) => {
    const options = {
      strict: true,
      skipLibCheck: true,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2023,
      lib: libs.map((lib) => `lib.${lib}.d.ts`),
      types: ['node'],
      paths: {
        'openapi-scaffold': [here('../../dist/index.d.ts')],
        'openapi-scaffold/*': [here('../../dist/*.d.ts')],
      },
    };
    const host = ts.createCompilerHost(options);
    const program = ts.createProgram([here('typed-handlers.ts'), here('aws.ts')], options, host);
    expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host)).toBe('');
  },
);
