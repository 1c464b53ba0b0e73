import { Outline, parametersOf, responsesOf, type Operation } from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';
import { normalizedName } from '../sequences/id-names.js';
import { nounOf } from '../sequences/routes.js';
import { endsSession, isPlural } from './actions.js';
import { jsonOf } from './conformance.js';
import type { RunContext } from './run-context.js';
import { rowsIn, tableOf, type Table } from './tables.js';

const PAGE_SIZE = /^(?:limit|perpage|pagesize|size|top|maxresults)$/;
const MOST_ROWS = 500;

/** What the server held before the run, as far as its lists show. */
export class Inventory {
  /** Those of the lists that have no path parameter. Empty until `take`, and where the data is disposable. */
  readonly tables: Table[] = [];
  readonly #answers = new Map<string, unknown>();
  #taken = false;

  constructor(private readonly testRun: RunContext & { hangs: number; interrupted: boolean }) {}

  /** Reads each list, once. Call it before the values of an unsafe request are chosen. */
  async take(): Promise<void> {
    const { testRun } = this;
    if (this.#taken) return;
    this.#taken = true;
    const lists = testRun.operations.filter((one) => this.#isList(one));
    if (lists.length === 0 || (await testRun.isDisposable())) return;
    for (const list of lists) {
      if (testRun.hangs > 0 || testRun.interrupted) break;
      const resource = testRun.resources.find((one) => one.list && testRun.own(one.list) === list);
      const rows = rowsIn(await this.firstAnswer(list, {}));
      if (rows) this.tables.push(tableOf(list, resource, rows));
    }
  }

  /** What a list showed when the run first asked. */
  async firstAnswer(list: Operation, path: RequestValues['path']): Promise<unknown> {
    const key = `${list.path} ${Object.values(path ?? {}).join()}`;
    if (!this.#answers.has(key)) this.#answers.set(key, await this.answer(list, path));
    return this.#answers.get(key);
  }

  /** What a list shows now, on as long a page as its document allows. */
  async answer(list: Operation, path: RequestValues['path']): Promise<unknown> {
    const { document, samples } = this.testRun;
    const { shapes } = samples.validators.request;
    const sizes = parametersOf(document, list)
      .filter((one) => one.in === 'query' && PAGE_SIZE.test(normalizedName(one.key)))
      .flatMap(({ key, schema }) => {
        const maxima = new Outline(shapes, shapes.of(schema)).parts.flatMap(({ maximum }) => maximum ?? []);
        return maxima.length > 0 ? [[key, Math.min(MOST_ROWS, ...maxima)] as const] : [];
      });
    const call = await this.testRun.read(list, path, Object.fromEntries(sizes));
    return call?.status === 200 ? jsonOf(call.reply) : undefined;
  }

  #isList(operation: Operation): boolean {
    const { document, samples, resources } = this.testRun;
    if (operation.method !== 'GET' || operation.path.includes('{') || endsSession(operation)) return false;
    const { content = [] } =
      responsesOf(document, operation).find(({ status }) => status.startsWith('2')) ?? {};
    const json = content.find(({ mediaType }) => /[/+]json\b|\*\/\*/.test(mediaType));
    if (content.length > 0 && !json) return false;
    const { shapes } = samples.validators.response;
    return (
      new Outline(shapes, shapes.of(json?.schema)).has('array') ||
      isPlural(normalizedName(nounOf(operation.path))) ||
      resources.some(({ list }) => list?.path === operation.path)
    );
  }
}
