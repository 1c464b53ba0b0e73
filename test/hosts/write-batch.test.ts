import { AsyncLocalStorage } from 'node:async_hooks';
import { afterEach, expect, it, vi } from 'vitest';
import { writeBatch } from '../../src/hosts/write-batch.js';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const microtasks = async () => {
  for (let turn = 0; turn < 10; turn++) await null;
};

it('holds answers until the turn ends, then lets them go in order, each in its own async context', async () => {
  vi.spyOn(performance, 'now').mockReturnValue(0);
  const [turn, storage, written] = [writeBatch(), new AsyncLocalStorage(), [] as unknown[]];
  const all = [1, 2].map((id) => storage.run(id, () => turn().then(() => written.push(storage.getStore()))));
  await microtasks();
  expect(written).toEqual([]);
  await Promise.all(all);
  expect(written).toEqual([1, 2]);
});

it('lets answers go at once after a slow handler', async () => {
  const now = vi.spyOn(performance, 'now').mockReturnValue(0);
  const [turn, written] = [writeBatch(), [] as string[]];
  void turn().then(() => written.push('quick'));
  now.mockReturnValue(50);
  void turn().then(() => written.push('slow'));
  const next = turn().then(() => written.push('next'));
  await microtasks();
  expect(written).toEqual(['quick', 'slow']);
  await next;
  expect(written).toHaveLength(3);
});

it('is not stopped by fake timers', async () => {
  vi.useFakeTimers();
  await expect(writeBatch()()).resolves.toBeUndefined();
});
