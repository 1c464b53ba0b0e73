import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readDocument } from '../../src/parse/read-document.js';
import { folderWith } from '../cli/init/project-fixture.js';

it.each([
  ['^Pantone #[0-9]{3}$', 1],
  ['^Room no # 1$', 1],
  ["'^Pantone #[0-9]{3}$'", 0],
  ['^#[0-9]{3}', 0],
  ['^https:// # any secure URL (not ftp)', 0],
  ['^a$ #see[1]', 0],
])('tells whether a comment has cut the pattern %s', async (pattern, count) => {
  const lines = [
    'openapi: 3.1.0',
    'info: { title: A, version: "1" }',
    'paths: {}',
    'components:',
    '  schemas:',
    '    A:',
    `      pattern: ${pattern}`,
  ];
  const { warnings } = await readDocument(join(folderWith({ 'a.yaml': lines.join('\r\n') }), 'a.yaml'));
  expect(warnings.filter(({ message }) => message.includes('ends at its #'))).toHaveLength(count);
});
