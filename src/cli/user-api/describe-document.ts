import { createApi } from '../../api/index.js';
import { readDocument } from '../../parse/index.js';
import { operationsOf } from '../../spec/index.js';
import type { Config } from '../config.js';
import { isUrl, pathFrom } from '../project-path.js';
import { filterDocument } from '../sync/filter.js';
import type { Description } from './probe.js';

/** Describes an API from its document alone. */
export async function describeDocument(config: Config): Promise<Description> {
  const { root, strict, int64, allowRemote, allowOutside } = config;
  const { spec } = await readDocument(config.spec, {
    root: isUrl(config.spec) || !pathFrom(root, config.spec).startsWith('../') ? root : undefined,
    ...{ strict, int64, allowRemote, allowOutside },
  });
  const { document } = filterDocument(spec.document, config);
  const schemes = operationsOf(document).flatMap(({ security }) => security.flatMap(Object.keys));
  const security = Object.fromEntries(schemes.map((name) => [name, () => false]));
  return { document, routes: createApi({ spec: { ...spec, document }, security }).routes() };
}
