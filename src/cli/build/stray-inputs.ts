import { existsSync } from 'node:fs';
import { isTestFile, pathFrom } from '../project-path.js';

const FAKE = /(?:^|\/)__mocks__\/|\.(?:mock|fake)\.\w+$|(?:^|\/)(?:mocks?|fakes?|test-\w+)\.\w+$/;

/** Says which of a bundle's own files were hardly meant for it: those for tests, and what a compiler left beside its source. */
export function strayInputs(root: string, files: readonly string[]): string[] {
  return files.flatMap((file) => {
    const name = pathFrom(root, file);
    if (name.includes('node_modules/')) return [];
    const source = file.replace(/\.([cm]?)js$/, '.$1ts');
    if (source !== file && existsSync(source))
      return `${name} is bundled in place of ${pathFrom(root, source)}, so edits to that are not served. Delete it.`;
    return isTestFile(name) || FAKE.test(name)
      ? `${name} seems to be for tests, and is in the bundle. Was a fake imported for the real thing?`
      : [];
  });
}
