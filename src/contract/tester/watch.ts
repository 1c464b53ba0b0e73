import { isDeepStrictEqual } from 'node:util';
import { isObject, type Operation } from '../../spec/index.js';
import type { Change, Leftover } from './result.js';
import { readPages, type Pages } from './pages.js';
import { textOf, type Row, type Table } from './tables.js';
import type { TestRun } from './test-run.js';

/** What a list has shown so far. */
interface Watched {
  /** Other people's rows as they were last seen, by id. */
  rows: Map<string, Row>;
  /** How many rows its last answer had. */
  length: number;
  /** The run's own rows in that answer, by id, each with the operation that made it. */
  own: Map<string, string>;
  /** Properties that have been reported. One that a clock drives would be reported after every operation. */
  reported: Set<string>;
}

const MOST_REQUESTS = 25;

/** Reads the inventory's lists again, to see what no document says: what a server does beside a request. */
export class Watch {
  readonly changes: Change[] = [];
  readonly #watched = new Map<Table, Watched>();
  /** Whether some list was left out after a test. */
  #isBehind = false;

  constructor(private readonly testRun: TestRun) {}

  /** Looks at the lists nearest to an operation whose test is over, or with none, at all. */
  async look(tested?: Operation): Promise<void> {
    const { testRun } = this;
    await this.#readDeleted();
    const tables = testRun.tables.toSorted((a, b) => nearness(b.list, tested) - nearness(a.list, tested));
    if (!tested && !this.#isBehind && this.leftovers().length === 0) return;
    let left = tested ? MOST_REQUESTS : Infinity;
    for (const table of tables) {
      if (testRun.hangs > 0 || testRun.interrupted) return;
      if (left <= 0) return void (this.#isBehind = true);
      const pages = await readPages(testRun, table.list, {});
      left -= pages?.requests ?? 1;
      if (pages) this.#compare(table, pages, tested);
    }
  }

  /** The run's own rows that a list still shows. */
  leftovers(): Leftover[] {
    return [...this.#watched].flatMap(([{ list }, { own }]) =>
      [...new Set(own.values())].map((createdBy) => {
        const ids = [...own].filter(([, by]) => by === createdBy).map(([id]) => id);
        return { createdBy, count: ids.length, ids, reason: `${list.id} still shows them` };
      }),
    );
  }

  /** Reads one deleted resource of each kind, since a list may be too long to read, and shows none that is archived. */
  async #readDeleted(): Promise<void> {
    const { testRun } = this;
    const { current, survives } = testRun.ledger;
    if (testRun.isMockOrInProcess) return;
    for (const { resource, creation, ids, removed, removal } of current) {
      const { read } = resource;
      if (!read || !removed || !removal || removal.status === 202 || survives.has(resource)) continue;
      if (testRun.hangs > 0 || testRun.interrupted) return;
      const call = await testRun.read(read, resource.pathFor(read, creation.values.path, ids.at(-1)));
      survives.set(resource, call?.status === 200);
    }
  }

  #compare(table: Table, { rows, isCut }: Pages, tested: Operation | undefined): void {
    const [key = 'id'] = table.keys.keys();
    const byId = (some: Row[]): Map<string, Row> =>
      new Map(some.filter((row) => row[key] !== undefined).map((row) => [textOf(row[key]), row]));
    const before = this.#watched.get(table) ?? {
      rows: byId(table.keys.size > 0 ? table.rows : []),
      length: table.rows.length,
      own: new Map<string, string>(),
      reported: new Set<string>(),
    };
    const now = byId(rows);
    const own = new Map<string, string>();
    for (const [id, row] of now) {
      const shown = String(row[key]);
      const by = before.rows.has(id)
        ? undefined
        : (before.own.get(shown) ?? this.#makerOf(table, row, id, tested));
      if (by !== undefined) own.set(shown, by);
    }
    const [ids, properties] = [new Set<string>(), new Set<string>()];
    const gone: string[] = [];
    for (const [id, old] of before.rows) {
      const row = now.get(id);
      // A row that is missing from a page as long as before may only have been pushed to the next.
      if (!row && !isCut && rows.length < before.length && before.own.size === 0) gone.push(id);
      if (!row) continue;
      for (const name of Object.keys({ ...old, ...row })) {
        if (before.reported.has(name) || isDeepStrictEqual(old[name], row[name])) continue;
        ids.add(String(row[key]));
        properties.add(name);
      }
      before.rows.set(id, row);
    }
    const after = tested ? [...this.testRun.ledger.written].map(({ id }) => id) : [];
    const where = { list: table.list.id, after };
    if (ids.size > 0) this.changes.push({ ...where, ids: [...ids], properties: [...properties] });
    if (gone.length > 0) this.changes.push({ ...where, ids: gone, properties: [] });
    for (const id of gone) before.rows.delete(id);
    for (const name of properties) before.reported.add(name);
    this.#watched.set(table, { ...before, length: rows.length, own });
  }

  /** A new row is the run's if a create answered with its id, or if it holds a text that the run made at random. */
  #makerOf({ resource }: Table, row: Row, id: string, tested: Operation | undefined): string | undefined {
    const { fresh, ledger } = this.testRun;
    const holdsOurs = (value: unknown): boolean =>
      isObject(value) || Array.isArray(value)
        ? Object.values(value).some(holdsOurs)
        : typeof value === 'string' && fresh.made(value);
    if (resource && ledger.hasCreated(resource, id)) return resource.create.id;
    return holdsOurs(row) ? (tested?.id ?? 'the run') : undefined;
  }
}

/** How many segments two paths share at their start. */
function nearness(list: Operation, tested: Operation | undefined): number {
  const others = tested?.path.split('/') ?? [];
  const segments = list.path.replace(/\/$/, '').split('/');
  const at = segments.findIndex((segment, index) => segment !== others[index]);
  return at < 0 ? segments.length : at;
}
