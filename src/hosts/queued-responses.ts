import type { IncomingMessage, ServerResponse } from 'node:http';

const queues = new WeakMap<object, Set<ServerResponse>>();

/**
 * Has a pipelined response close with its connection. Until its turn comes it has no socket, so Node would never tell
 * it, and its stream and its dependencies would be held for ever.
 */
export function closeWithConnection({ socket }: IncomingMessage, res: ServerResponse): void {
  if (res.socket !== null || typeof socket?.once !== 'function') return;
  const queue = queues.get(socket) ?? new Set();
  const closeAll = (): void => queue.forEach((one) => one.destroy().emit('close'));
  if (!queues.has(socket)) queues.set(socket.once('close', closeAll), queue);
  if (!queue.has(res)) queue.add(res.once('socket', () => queue.delete(res)));
  if (socket.closed) closeAll();
}
