import { join } from 'node:path';
import type { OpenApiDocument } from '../../spec/index.js';
import { DOCUMENT_NAMES, readConfigFile, settingPath } from '../config.js';
import { isUrl, readIfPresent } from '../project-path.js';

/** Says which file with a document's usual name and the title of one that is served is not what the config reads. */
export function unreadDocuments(root: string, documents: readonly OpenApiDocument[]): string[] {
  const config = readConfigFile(root);
  if (config.spec === undefined) return [];
  const read = [config, ...Object.values(config.apis ?? {})].flatMap(({ spec }) =>
    spec === undefined || isUrl(spec) ? [] : String(readIfPresent(settingPath(root, spec))),
  );
  return DOCUMENT_NAMES.filter((name) => {
    const text = readIfPresent(join(root, name))?.toString();
    const isRead = read.some((one) => one === text || one.includes(`${name}#`));
    return !isRead && documents.some(({ info }) => info?.title && text?.includes(info.title));
  }).map((name) => `An edit to ${name} is not served, since the config's \`spec\` is ${config.spec}.`);
}
