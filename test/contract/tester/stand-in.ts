import { formatReport } from '../../../src/contract/tester/format-report.js';
import { Tester } from '../../../src/contract/tester/tester.js';
import { overHttp } from '../../../src/contract/tester/transport.js';
import { loadSpec } from '../../../src/entries/parse.js';
import { json } from '../../serve.js';
import { listen } from './listen.js';

const refused = { '4XX': { description: '' } };
export const empty = { responses: { 204: { description: '' }, ...refused } };
export const giving = (schema, status = 200) => ({
  responses: { [status]: { description: '', ...json(schema) }, ...refused },
});
export const taking = (schema) => ({ requestBody: { required: true, ...json(schema) } });
export const inPath = (name, schema) => [{ name, in: 'path', required: true, schema }];

/** Runs the tester on a server whose `answer` gives `[status, body, headers]`, or nothing for a 404. */
export async function testing(
  paths,
  answer,
  { document = {}, excluded = undefined, ...options } = {} as any,
) {
  const url = await listen(async (request, response) => {
    const text = Buffer.concat(await request.toArray()).toString();
    const { pathname, searchParams: query } = new URL(request.url, 'http://127.0.0.1');
    const [, noun, id, below] = pathname.split('/').map(decodeURIComponent);
    const { method, headers } = request;
    const [status, body, more] = (noun !== '.well-known' &&
      answer({ method, noun, id, below, query, headers, sent: text && (JSON.parse(text) ?? '') })) || [404];
    response
      .writeHead(status, { ...(body !== undefined && { 'content-type': 'application/json' }), ...more })
      .end(JSON.stringify(body));
  });
  const spec = await loadSpec({ openapi: '3.1.0', info: { title: 'T', version: '1' }, paths, ...document });
  const report = await new Tester(
    spec,
    overHttp(url),
    { runs: 3, skipChecks: ['method'], ...options },
    excluded,
  ).run();
  return {
    ...report,
    text: formatReport(report),
    failures: report.operations.flatMap(({ failures }) => failures),
    outcomes: report.operations.map(({ outcome }) => outcome),
  };
}
