import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../package-root.js';
import type { Manifest } from './package-json.js';
import { filesUnder } from '../vendor/tarball.js';

/** A path under `templates`. */
export function templatePath(...path: string[]): string {
  return join(packageRoot(), 'templates', ...path);
}

/**
 * The files of some folders under `templates`, by their path in a project, and each folder's part of package.json.
 * Their READMEs are joined. `rename` is applied to every text.
 */
export function readTemplates(
  parts: string[],
  rename: (text: string) => string,
): { files: Map<string, string>; manifests: Manifest[] } {
  const files = new Map<string, string>();
  const manifests: Manifest[] = [];
  for (const part of parts) {
    for (const path of filesUnder(templatePath(part))) {
      const text = rename(readFileSync(templatePath(part, path), 'utf8'));
      if (path === 'package.json') manifests.push(JSON.parse(text) as Manifest);
      else if (path === 'README.md') files.set(path, (files.get(path) ?? '') + text);
      // npm leaves a .gitignore out of a package, so templates spell a leading dot as "_".
      else files.set(path.replace(/^_/, '.'), text);
    }
  }
  return { files, manifests };
}

/** A text with each `{{name}}` replaced. */
export function fill(text: string, values: Record<string, string>): string {
  return text.replace(/\{\{(\w+)\}\}/g, (whole, name: string) => values[name] ?? whole);
}
