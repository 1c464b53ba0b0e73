import { templateNames, valueAt } from '../../spec/index.js';
import { findKeys, valueTree } from '../sequences/id-names.js';
import type { Mention, ResourceInstance, Call } from './call.js';
import { jsonOf } from './conformance.js';
import { curlOf, quoted } from './curl.js';
import { literal } from './literal.js';
import type { Outgoing } from './transport.js';

/** One line for a POSIX shell that makes anew what a call needed, sends it, and removes what it made, so that it can run again. */
export function repeatLine(base: string, last: Call, mask: (text: string) => string): string {
  const steps: string[] = [];
  const variables = new Map<ResourceInstance, string>();
  const done = new Set<Call>();
  /** What the line has made, in that order. */
  const ready: ResourceInstance[] = [];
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
    // `:?` stops the line where a set-up gave no id. With none, a DELETE would reach the whole collection.
    return curlOf(base, request, mask)
      .replace(/(?<=^|\| )curl -i/, `curl ${flag}`)
      .replace(/@@(id\d+)@@/g, `'"$\{$1:?}"'`);
  };
  const nameFor = (instance: ResourceInstance): string =>
    variables.set(instance, `id${variables.size + 1}`).get(instance) as string;
  const create = (instance: ResourceInstance): void => {
    if (variables.has(instance)) return;
    const name = nameFor(instance);
    const reader = idReader(instance);
    const { creation, id } = instance;
    if (reader) steps.push(`${name}=$(${curl(creation, '-si')} | ${reader})`);
    else steps.push(curl(creation, '-so /dev/null'), `${name}=${quoted(mask(String(id)))}`);
    ready.push(instance);
  };

  const made =
    last.created?.creation.request === last.request && last.created.removal ? last.created : undefined;
  const reader = made && idReader(made);
  const line = curl(last, reader ? '-si' : '-i');
  if (reader)
    steps.push(`out=$(${line})`, `printf '%s\\n' "$out"`, `${nameFor(made)}=$(printf %s "$out" | ${reader})`);
  else steps.push(line, ...(made ? [`${nameFor(made)}=${quoted(mask(String(made.id)))}`] : []));
  for (const { removal } of [...ready, made ?? []].flat().reverse())
    if (removal && removal !== last && !done.has(removal)) steps.push(curl(removal, '-so /dev/null'));
  return steps.join('; ');
}

/** A command that gets a resource's id out of the answer that made it, headers and all. */
function idReader({ creation, resource, id }: ResourceInstance): string | undefined {
  const body = jsonOf(creation.reply);
  const keys = findKeys(valueTree(body), resource.idPaths);
  if (keys && String(valueAt(body, keys)) === String(id)) {
    const path = keys.map((key) => `[${JSON.stringify(key)}]`).join('');
    return `node -p ${quoted(`String(JSON.parse(fs.readFileSync(0,"utf8").replace(/^(HTTP.*?\\r\\n\\r\\n)+/s,""))${path})`)}`;
  }
  return (
    creation.reply.headers.location && `tr -d '\\r' | sed -n 's|^[Ll]ocation:.*/\\([^/][^/]*\\)/*$|\\1|p'`
  );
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
