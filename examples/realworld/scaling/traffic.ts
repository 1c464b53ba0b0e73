import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Article } from '../src/generated/index.js';

/** What came back. A broken connection has the status 0. */
export interface Answer {
  status: number;
  body: string;
  replica?: string;
}

interface Message {
  body?: unknown;
  /** The caller's address. Default: a new one, which the rate limit has not seen. */
  from?: string;
  headers?: Record<string, string>;
  /** The end of the body waits for this. */
  hold?: Promise<unknown>;
}

/** The clients of the run, and their record of what they were told. */
export class Traffic {
  readonly failures: string[] = [];
  readonly acknowledged: string[] = [];
  requests = 0;
  private writes = 0;
  private authorization = '';

  constructor(private readonly port: number) {}

  /** Sends one request, once. Any status but the `expected` ones is recorded as a failure. */
  async send(path: string, expected: number[], { body, from, headers, hold }: Message = {}): Promise<Answer> {
    const number = ++this.requests;
    const json = body === undefined ? '' : JSON.stringify(body);
    const answer = await new Promise<Answer>((resolve, reject) => {
      const outgoing = request(`http://127.0.0.1:${this.port}/api${path}`, {
        method: json ? 'POST' : 'GET',
        agent: false,
        localAddress: from ?? `127.1.${number % 256}.1`,
        signal: AbortSignal.timeout(30_000),
        headers: {
          authorization: this.authorization,
          'content-type': 'application/json',
          'content-length': Buffer.byteLength(json),
          ...headers,
        },
      });
      outgoing.on('error', reject).on('response', (incoming) => {
        const [status, replica] = [incoming.statusCode ?? 0, incoming.headers['x-replica']?.toString()];
        text(incoming).then((body) => resolve({ status, body, replica }), reject);
      });
      outgoing.write(json.slice(0, -1));
      void Promise.resolve(hold).then(() => outgoing.end(json.slice(-1)));
    }).catch((error: Error): Answer => ({ status: 0, body: error.message }));
    if (!expected.includes(answer.status)) this.failures.push(`${path}: ${answer.status || answer.body}`);
    return answer;
  }

  /** One replica signs the token, and both must then accept it. */
  async register(): Promise<void> {
    const user = { username: 'writer', email: 'writer@example.com', password: crypto.randomUUID() };
    const { status, body } = await this.send('/users', [201], { body: { user } });
    if (status !== 201) throw new Error(`Cannot register: ${status} ${body}`);
    this.authorization = `Token ${JSON.parse(body).user.token}`;
  }

  async write(hold?: Promise<unknown>): Promise<Answer> {
    const article = { title: `Write ${++this.writes}`, description: '', body: 'Text', tagList: ['load'] };
    const answer = await this.send('/articles', [201], { body: { article }, hold });
    if (answer.status === 201) this.acknowledged.push(article.title);
    return answer;
  }

  /** At most ten writes a second. */
  async keepWriting(until: AbortSignal): Promise<void> {
    while (!until.aborted) await Promise.all([this.write(), sleep(100)]);
  }

  /** The titles of the stored articles, found by their tag so that half a write does not count. */
  async storedTitles(): Promise<string[]> {
    const titles: string[] = [];
    for (;;) {
      const { status, body } = await this.send(`/articles?tag=load&limit=100&offset=${titles.length}`, [200]);
      const articles: Article[] = status === 200 ? JSON.parse(body).articles : [];
      if (articles.length === 0) return titles;
      titles.push(...articles.map(({ title }) => title));
    }
  }
}
