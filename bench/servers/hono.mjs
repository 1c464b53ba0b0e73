import { getRequestListener } from '@hono/node-server';
import { zValidator } from '@hono/zod-validator';
import { Hono } from 'hono';
import { z } from 'zod';
import { PAGE } from '../invoice.mjs';
import { created, found, listen, operationsOf, readDocument } from './listen.mjs';

const invoice = () =>
  z.object({
    id: z.int().optional(),
    email: z.email(),
    state: z.enum(['draft', 'open', 'paid']).optional(),
    memo: z.string().max(500).optional(),
    items: z
      .array(
        z.object({
          code: z.string().regex(/^[A-Z0-9-]+$/),
          quantity: z.int().min(1),
          price: z.number().optional(),
        }),
      )
      .min(1),
  });
const actions = {
  get: () => [
    zValidator('param', z.object({ id: z.coerce.number().int().min(1) })),
    zValidator('query', z.object({ limit: z.coerce.number().int().max(100).default(20) })),
    async (c) => c.json(found(c.req.valid('param').id)),
  ],
  create: () => [zValidator('json', invoice()), async (c) => c.json(created(c.req.valid('json')), 201)],
  list: () => [async (c) => c.json(PAGE)],
};
const app = new Hono();
for (const { method, route, action } of operationsOf(readDocument()))
  app[method](route, ...actions[action]());
listen(getRequestListener(app.fetch));
