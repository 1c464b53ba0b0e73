import { expect, it } from 'vitest';
import { readSpecModule, specExpression } from '../../../src/emit/spec-module.js';
import { withoutPasses } from '../../../src/emit/validators/passes.js';
import { Project } from '../project.js';

it('takes the client and the validators of an earlier release for current, until the document changes', async () => {
  const project = new Project();
  const declare = (operationId) =>
    project.write('openapi.json', {
      openapi: '3.1.0',
      info: { title: 'T', version: '1' },
      paths: {
        '/a': {
          get: {
            operationId,
            parameters: [
              { name: operationId, in: 'query', schema: { type: 'string', maxLength: operationId.length } },
            ],
          },
        },
      },
    });
  project.write('scaffold.config.json', { precompile: true });
  declare('a');
  await project.sync();
  const files = ['src/generated/validators.ts', 'src/generated/client.ts'];
  project.edit(files[0], (text) =>
    withoutPasses(text).replace(
      /\(vErrors \?\?= \[\]\)\.push\((.*?)\);/g,
      'const err0 = $1;if(vErrors === null){vErrors = [err0];}else {vErrors.push(err0);}',
    ),
  );
  const whole = specExpression(readSpecModule(project.read('src/generated/spec.ts')));
  project.edit(files[1], (text) =>
    text.replaceAll('bindShapedClient', 'bindClient').replace(/JSON\.parse\(.*^}`\)/ms, () => whole),
  );
  expect((await project.sync()).drift).toBe(false);
  project.edit(files[1], (text) =>
    text
      .replace(/const spec = .*`\);\n\n/s, '')
      .replace('import type * as', "import { spec } from './spec.js';\n$&"),
  );
  expect(files.map((file) => project.read(file))).toEqual([
    expect.stringContaining('const err0'),
    expect.not.stringContaining('JSON.parse'),
  ]);
  expect((await project.sync()).drift).toBe(false);
  declare('other');
  expect((await project.sync()).files.updated).toEqual(expect.arrayContaining(files));
});
