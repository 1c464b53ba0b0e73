import { createHash } from 'node:crypto';
import { pathFrom, readIfPresent } from '../project-path.js';

/**
 * What a bundle for Node starts with. CommonJS code gets its `require` and its folder. Stack traces name source lines
 * with no flag to set on the host, and the map is read only when the first trace is.
 */
export const NODE_BANNER = `
const require = process.getBuiltinModule('module').createRequire(import.meta.url);
const __bundleFile = import.meta.filename, __bundleFolder = import.meta.dirname;
if (!process.sourceMapsEnabled) {
  let map;
  Error.prepareStackTrace = (error, sites) => [Error.prototype.toString.call(error), ...sites.map((site) => {
    try {
      if (site.getFileName() !== import.meta.url) return site;
      map ??= new (require('module').SourceMap)(JSON.parse(require('fs').readFileSync(__bundleFile + '.map', 'utf8')));
      const [line, column] = [site.getLineNumber(), site.getColumnNumber()];
      const { originalSource, originalLine, originalColumn } = map.findEntry(line - 1, column - 1);
      const place = [require('path').resolve(__bundleFolder, originalSource), originalLine + 1, originalColumn + 1].join(':');
      return String(site).replace([import.meta.url, line, column].join(':'), () => place);
    } catch {
      return site;
    }
  })].join('\\n    at ');
}`.replace(/\n\s*/g, ' ');

/**
 * Code that warns, once a bundle has started, if a file that it was built from has changed: a guard that was added
 * since is not served. A file that is absent, as in an image, is no sign of that, and one that is older is not read.
 */
export function staleCheck(folder: string, sources: readonly string[]): string {
  const digests = sources.map((path) => [
    pathFrom(folder, path),
    createHash('sha256')
      .update(readIfPresent(path) ?? '')
      .digest('base64')
      .slice(0, 12),
  ]);
  return `
globalThis.setImmediate(() => {
  const fs = require('fs'), at = (name) => require('path').resolve(__bundleFolder, name);
  let built;
  const [name] = DIGESTS.find(([name, digest]) => {
    try {
      return fs.statSync(at(name), { throwIfNoEntry: false })?.mtimeMs > (built ??= fs.statSync(__bundleFile).mtimeMs) &&
        !require('crypto').createHash('sha256').update(fs.readFileSync(at(name))).digest('base64').startsWith(digest);
    } catch {}
  }) ?? [];
  if (name) globalThis.console.warn(JSON.stringify(at(name)) + ' has changed since this bundle was built, so the change is not served. Build again.');
}).unref();`
    .replace(/\n\s*/g, ' ')
    .replace('DIGESTS', () =>
      JSON.stringify(digests).replace(/[\u2028\u2029]/g, (one) => `\\u${one.charCodeAt(0).toString(16)}`),
    );
}
