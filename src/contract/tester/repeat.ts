import { templateNames, valueAt } from '../../spec/index.js';
import { findKeys, valueTree } from '../sequences/id-names.js';
import type { Mention, ResourceInstance, Call } from './call.js';
import { jsonOf } from './conformance.js';
import { curlOf, quoted } from './curl.js';
import { nameOf } from './ledger.js';
import { literal } from './literal.js';
import type { Outgoing } from './transport.js';

const SUCCEEDED = `grep -q '^HTTP[^ ]* 2'`;
// Digits first, since a pattern may fix the letters of a serial number.
const RANDOM_PART = /(?<=^[^@.:]*)[1-9]{3,6}|(?<=^[^@.:\d]*)(?:[a-z]{3,6}|[A-Z]{3,6})(?![^@.:]*[1-9]{3})/;
const TAG_READER = `tr -d '\\r' | sed -n 's/^[Ee][Tt][Aa][Gg]: //p'`;

/** One line for a POSIX shell that makes anew what a call needed, sends it, and removes what it made, so that it can run again. */
export function repeatLine(
  base: string,
  last: Call,
  mask: (text: string) => string,
  spentBy: (call: Call) => string[],
): string {
  const steps: string[] = [];
  /** What the line has made, in that order, with the variable that holds the answer. */
  const made = new Map<ResourceInstance, string>();
  const defined = new Set<string>();
  const done = new Set<Call>();
  let renewals = 0;

  const curl = (call: Call, flag: string): string => {
    for (const { instance } of call.mentions) if (!made.has(instance)) create(instance);
    for (const change of call === last ? call.mentions.flatMap(({ changes }) => changes) : []) {
      const isNeeded = change.operation !== last.operation || change.operation.method === 'DELETE';
      if (isNeeded && !done.has(change)) steps.push(curl(change, '-so /dev/null'));
      done.add(change);
    }
    let request = call.mentions.reduce(
      (one, mention) => marked(one, call, mention, `@@${variableOf(mention)}@@`),
      call.request,
    );
    for (const text of spentBy(call)) {
      // An id that cannot be read from the answer stands in the line as it was.
      if (call.created && String(call.created.id) === text && !readerOf(call.created, undefined)) continue;
      const [part] = RANDOM_PART.exec(text) ?? [];
      if (!part || !Buffer.from(request.body ?? []).includes(text)) continue;
      const name = `u${++renewals}`;
      const range = part < ':' ? '1-9' : part < 'a' ? 'A-Z' : 'a-z';
      steps.push(`${name}=$(LC_ALL=C tr -dc ${range} </dev/urandom | head -c ${part.length})`);
      const body = Buffer.from(request.body ?? []).toString('latin1');
      const latin = (one: string): string => Buffer.from(one).toString('latin1');
      request = {
        ...request,
        body: Buffer.from(
          body.replace(latin(text), () => latin(text.replace(part, `@@${name}@@`))),
          'latin1',
        ),
      };
    }
    if (call.tagged) {
      steps.push(`tag=$(${curl(call.tagged, '-si')} | ${TAG_READER})`);
      request = { ...request, headers: { ...request.headers, 'if-match': '@@tag@@' } };
    }
    // `:?` stops the line where a set-up gave no id. With none, a DELETE would reach the whole collection.
    return curlOf(base, request, mask)
      .replace(/(?<=^|\| )curl -i/, `curl ${flag}`)
      .replace(/@@(id\d+[a-z]*|u\d+|tag)@@/g, `'"$\{$1:?}"'`);
  };
  const create = (instance: ResourceInstance, call = instance.creation): string => {
    const command = curl(call, '-si');
    const answer = `r${made.size + 1}`;
    made.set(instance, answer);
    steps.push(`${answer}=$(${command})`);
    return answer;
  };
  const variableOf = ({ instance, field, value }: Pick<Mention, 'instance'> & Partial<Mention>): string => {
    const answer = made.get(instance) as string;
    const name = `id${answer.slice(1)}${field ?? ''}`;
    // An id that the request chose is ours only if the server took it.
    const reader = readerOf(instance, field) ?? `${SUCCEEDED} && printf %s ${quoted(mask(String(value)))}`;
    if (!defined.has(name))
      steps.push(`${name}=$(printf %s "$${answer}" | ${reader})`, `: "$\{${name}:?$${answer}}"`);
    defined.add(name);
    return name;
  };

  const { created, renamed } = last;
  if (created?.removal && created.creation.number === last.number)
    steps.push(`printf '%s\\n' "$${create(created, last)}"`);
  else if (renamed) {
    steps.push(`r=$(${curl(last, '-si')})`, `printf '%s\\n' "$r"`);
    const id = quoted(mask(encodeURIComponent(String(renamed.id))));
    steps.push(`printf %s "$r" | ${SUCCEEDED} && ${variableOf({ instance: renamed.instance })}=${id}`);
  } else steps.push(curl(last, '-i'));
  // In the order in which the server let them go.
  const removals = [...made.keys()]
    .flatMap(({ removal }) => removal ?? [])
    .sort((a, b) => a.number - b.number);
  for (const removal of removals)
    if (removal.number !== last.number && !done.has(removal)) steps.push(curl(removal, '-so /dev/null'));
  return steps.join('; ');
}

/** A command that gets what names a resource out of the answer that made it, headers and all. */
function readerOf(instance: ResourceInstance, field: string | undefined): string | undefined {
  const { creation, resource } = instance;
  const body = jsonOf(creation.reply);
  const keys = findKeys(valueTree(body), [...(field ? [[field], ['data', field]] : []), ...resource.idPaths]);
  if (keys && String(valueAt(body, keys)) === String(nameOf(instance, field))) {
    const path = keys.map((key) => `?.[${JSON.stringify(key)}]`).join('');
    return `node -p ${quoted(`(JSON.parse(fs.readFileSync(0,"utf8").replace(/^(HTTP.*?\\r\\n\\r\\n)+/s,""))${path}??"")+""`)}`;
  }
  return creation.reply.headers.location && !field
    ? `tr -d '\\r' | sed -n 's|^[Ll]ocation:.*/\\([^/][^/]*\\)/*$|\\1|p'`
    : undefined;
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
