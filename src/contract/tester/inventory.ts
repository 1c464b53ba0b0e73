import { Outline, responsesOf, type Operation } from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';
import { normalizedName } from '../sequences/id-names.js';
import { nounOf } from '../sequences/routes.js';
import { endsSession, isPlural } from './actions.js';
import { readPages, type Pages } from './pages.js';
import type { RunContext } from './run-context.js';
import { tableOf, type Table } from './tables.js';

/** What the server held before the run, as far as its lists show. */
export class Inventory {
  /** Those of the lists that have no path parameter. Empty until `take`, and where the data is disposable. */
  readonly tables: Table[] = [];
  readonly #pages = new Map<string, Pages | undefined>();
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
      const pages = await this.first(list, {});
      if (pages) this.tables.push({ ...tableOf(list, resource, pages.rows), isCut: pages.isCut });
    }
  }

  /** What a list showed when the run first asked. */
  async first(list: Operation, path: RequestValues['path']): Promise<Pages | undefined> {
    const key = `${list.path} ${Object.values(path ?? {}).join()}`;
    if (!this.#pages.has(key)) this.#pages.set(key, await readPages(this.testRun, list, path));
    return this.#pages.get(key);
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
