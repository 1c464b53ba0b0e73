import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { pipeline } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import type { Api } from '../../runtime/index.js';
import { release } from '../../wire/index.js';
import { CannotTest } from './options.js';
import { NoAnswer, replyTo, type Head, type Reply } from './reply.js';

/** A request, ready to go. `target` is the path and the query, without the base. */
export interface Outgoing {
  method: string;
  target: string;
  headers: Record<string, string>;
  body?: Uint8Array;
}

/** The way to the server under test. */
export interface Transport {
  /** What goes before a target in a `curl` line. */
  base: string;
  /** Whether the other side is known to be our runtime, which can tell labelled paths apart. */
  inProcess: boolean;
  /** Throws `NoAnswer`, or `CannotTest` where the server is down. */
  send(request: Outgoing, timeout: number): Promise<Reply>;
}

/** Calls an API with no socket. */
export function inProcess(api: Api): Transport {
  const start = async (
    { method, target, headers, body }: Outgoing,
    signal: AbortSignal,
    onUnexpected: (error: unknown) => void,
  ): Promise<Head> => {
    const length = body && { 'content-length': String(body.length) };
    const url = api.basePath + target;
    const answer = await api.handle({
      method,
      url,
      headers: { ...headers, ...length },
      body,
      signal,
      onUnexpected,
    });
    const content = typeof answer.body === 'string' ? Buffer.from(answer.body) : answer.body;
    if (method !== 'HEAD' && !signal.aborted)
      return { ...answer, body: content instanceof Uint8Array ? [content] : (content ?? []) };
    release(content);
    return { ...answer, body: [] };
  };
  return {
    base: `http://localhost:3000${api.basePath}`,
    inProcess: true,
    async send(request, timeout) {
      let exception: string | undefined;
      const note = (error: unknown): void => {
        const frame = (error as Error | undefined)?.stack
          ?.match(/^\s+at (?!.*(?:node:|node_modules)).*/m)?.[0]
          .trim();
        exception = [String(error), frame].filter(Boolean).join(' ');
      };
      return { ...(await replyTo((signal) => start(request, signal, note), timeout)), exception };
    },
  };
}

/** Sends to one URL and nowhere else: a redirect is an answer like any other. */
export function overHttp(address: string): Transport {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new CannotTest('The URL must start with http:// or https://, as in http://localhost:3000/v1.');
  if (url.username || url.password || url.search || url.hash)
    throw new CannotTest(
      'The URL cannot have credentials, a query or a fragment. Give credentials by scheme.',
    );
  const basePath = url.pathname.replace(/\/+$/, '');
  const secure = url.protocol === 'https:';

  const send: Transport['send'] = async ({ method, target, headers, body }, timeout) => {
    let connected = false;
    const start = (signal: AbortSignal): Promise<Head> =>
      new Promise((resolve, reject) => {
        const length = body && { 'content-length': String(body.length) };
        // A connection of its own: a reused one that the server has just closed would look like a fault.
        const options = { method, path: basePath + target, headers: { ...headers, ...length }, agent: false };
        const request = (secure ? httpsRequest : httpRequest)(url, options);
        const answer = (response: IncomingMessage, content: Head['body']): void =>
          resolve({ status: response.statusCode ?? 0, headers: response.headers, body: content });
        signal.addEventListener('abort', () => request.destroy());
        request
          .on('socket', (socket) =>
            socket.once(secure ? 'secureConnect' : 'connect', () => (connected = true)),
          )
          .on('error', (error: NodeJS.ErrnoException) =>
            reject(new NoAnswer(error.message || `${error.code}`)),
          )
          .on('response', (response) => answer(response, decompressed(response, method)))
          .end(body);
      });
    try {
      return await replyTo(start, timeout);
    } catch (error) {
      if (connected || !(error instanceof NoAnswer)) throw error;
      throw new CannotTest(`Cannot connect to ${url.origin}: ${error.message}. Is the server running?`);
    }
  };
  return { base: url.origin + basePath, inProcess: false, send };
}

function decompressed(response: IncomingMessage, method: string): Head['body'] {
  const coding = response.headers['content-encoding']?.toLowerCase() ?? '';
  const empty = method === 'HEAD' || response.statusCode === 204 || response.statusCode === 304;
  if (empty || !['gzip', 'deflate', 'br'].includes(coding)) return response;
  return pipeline(response, coding === 'br' ? createBrotliDecompress() : createUnzip(), () => {});
}
