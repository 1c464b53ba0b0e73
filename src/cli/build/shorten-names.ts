import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import remapping from '@jridgewell/remapping';
import { minify } from 'oxc-minify';

/** Renames the variables of a bundle, in place and in its source map. oxc reuses names more than esbuild, so gzip saves about 3%. */
export async function shortenNames(file: string): Promise<void> {
  const name = basename(file);
  const { code, map, errors } = await minify(name, readFileSync(file, 'utf8'), {
    module: true,
    // The runtime reads what a constructor passes to `super`, which rewriting could change.
    compress: false,
    codegen: { asciiOnly: true, legalComments: 'eof' },
    sourcemap: true,
  });
  // esbuild's bundle is whole, and only a little larger.
  if (errors.length > 0 || !map) return console.error(`note: ${name} was minified by esbuild alone.`);
  const maps = [JSON.stringify(map), readFileSync(`${file}.map`, 'utf8')];
  writeFileSync(`${file}.map`, remapping(maps, () => null).toString());
  writeFileSync(file, `${code.trimEnd()}\n//# sourceMappingURL=${name}.map\n`);
}
