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
