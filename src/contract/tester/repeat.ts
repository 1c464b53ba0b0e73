import { templateNames, valueAt } from '../../spec/index.js';
import { findKeys, valueTree } from '../sequences/id-names.js';
import type { Mention, ResourceInstance, Call } from './call.js';
import { jsonOf } from './conformance.js';
import { curlOf, quoted } from './curl.js';
import { literal } from './literal.js';
import type { Outgoing } from './transport.js';

/** One line for a POSIX shell that makes anew what a call needed, and then sends it. */
export function repeatLine(base: string, last: Call, mask: (text: string) => string): string {
  const steps: string[] = [];
  const variables = new Map<ResourceInstance, string>();
  const done = new Set<Call>();
  const curl = (call: Call, flag: string): string => {
    for (const { instance } of call.mentions) create(instance);
    for (const change of call === last ? call.mentions.flatMap(({ changes }) => changes) : []) {
      const isNeeded = change.operation !== last.operation || change.operation.method === 'DELETE';
      if (isNeeded && !done.has(change)) steps.push(curl(change, '-so /dev/null'));
      done.add(change);
    }
    const request = call.mentions.reduce(
      (one, mention) => marked(one, call, mention, `@@${variables.get(mention.instance)}@@`),
      call.request,
    );
    return curlOf(base, request, mask)
      .replace(/(?<=^|\| )curl -i/, `curl ${flag}`)
      .replace(/@@(id\d+)@@/g, `'"$$$1"'`);
  };
  const create = (instance: ResourceInstance): void => {
    if (variables.has(instance)) return;
    const { creation, resource, id } = instance;
    const name = `id${variables.size + 1}`;
    variables.set(instance, name);
    const body = jsonOf(creation.reply);
    const keys = findKeys(valueTree(body), resource.idPaths);
    if (keys && String(valueAt(body, keys)) === String(id)) {
      const read = `String(JSON.parse(fs.readFileSync(0))${keys.map((key) => `[${JSON.stringify(key)}]`).join('')})`;
      steps.push(`${name}=$(${curl(creation, '-s')} | node -p ${quoted(read)})`);
    } else if (creation.reply.headers.location)
      steps.push(
        `${name}=$(${curl(creation, '-si')} | tr -d '\\r' | sed -n 's|^[Ll]ocation:.*/\\([^/][^/]*\\)/*$|\\1|p')`,
      );
    else steps.push(curl(creation, '-so /dev/null'), `${name}=${quoted(mask(String(id)))}`);
  };
  const line = curl(last, '-i');
  return [...steps, line].join('; ');
}

/** A request with a mark where it has an id. */
function marked(request: Outgoing, { operation }: Call, { keys, value }: Mention, mark: string): Outgoing {
  const [path = '', query] = request.target.split(/\?(.*)/s);
  const [text, name = ''] = [encodeURIComponent(String(value)), keys.findLast((key) => !/^\d+$/.test(key))];
  if (keys[0] === 'path') {
    const at = operation.path.split('/').findIndex((segment) => templateNames(segment).includes(name));
    const segments = path
      .split('/')
      .map((segment, index) => (index === at ? segment.replace(text, mark) : segment));
    return { ...request, target: segments.join('/') + (query === undefined ? '' : `?${query}`) };
  }
  if (keys[0] === 'query')
    return {
      ...request,
      target: `${path}?${query?.replace(`${encodeURIComponent(name)}=${text}`, `${encodeURIComponent(name)}=${mark}`)}`,
    };
  const inBody = new RegExp(
    `(?<=(?:^\\[|"${literal(name)}":\\[?|(?:^|&)${literal(name)}=)"?)${literal(String(value))}(?=["\\],}&]|$)`,
  );
  return {
    ...request,
    body:
      request.body &&
      Buffer.from(Buffer.from(request.body).toString('latin1').replace(inBody, mark), 'latin1'),
  };
}
