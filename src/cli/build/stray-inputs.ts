import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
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

// A path from a module's own folder: `${__dirname}/a`, join(__dirname, 'a', 'b'), __dirname + '/a' or new URL('a', import.meta.url).
const FROM_THE_MODULE =
  /(?:__dirname|import\.meta\.dirname|import\.meta\.url\)\))(?:\}([^`$]+)|((?:\s*[,+]\s*["'`][^"'`$\n]+["'`])+))|URL\(\s*["'`]([^"'`$\n]+)["'`]\s*,\s*import\.meta\.url/g;

/** Says which files the code finds from its own folder, and will not find from that of the bundle. */
export function filesLeftBehind(root: string, files: readonly string[], folder: string): string[] {
  const notes = files.flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(FROM_THE_MODULE)].flatMap(([, inTemplate, listed, inUrl]) => {
      const steps = (inTemplate ?? inUrl ?? listed ?? '')
        .split(/["'`]/)
        .filter((step) => /[^\s,+]/.test(step));
      const [meant, sought] = [join(dirname(file), ...steps), join(folder, ...steps)];
      return existsSync(meant) && !existsSync(sought)
        ? `${pathFrom(root, file)} reads ${pathFrom(root, meant)}, which the bundle will look for at ${pathFrom(root, sought)}. Copy it there, or import it.`
        : [];
    }),
  );
  return [...new Set(notes)];
}
