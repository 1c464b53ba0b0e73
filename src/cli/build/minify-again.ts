import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import remapping from '@jridgewell/remapping';
import { minify } from 'oxc-minify';

/** Minifies a bundle of esbuild's again, in place, with its source map. oxc reuses names more, so gzip saves about 4%. */
export async function minifyAgain(file: string): Promise<void> {
  const name = basename(file);
  const { code, map, errors } = await minify(name, readFileSync(file, 'utf8'), {
    module: true,
    compress: { target: 'es2023' },
    codegen: { asciiOnly: true, legalComments: 'eof' },
    sourcemap: true,
  });
  // esbuild's bundle is whole, and only a little larger.
  if (errors.length > 0 || !map) return console.error(`note: ${name} was minified by esbuild alone.`);
  const maps = [JSON.stringify(map), readFileSync(`${file}.map`, 'utf8')];
  writeFileSync(`${file}.map`, remapping(maps, () => null).toString());
  writeFileSync(file, `${code.trimEnd()}\n//# sourceMappingURL=${name}.map\n`);
}
