import express from 'express';
import { PAGE } from '../invoice.mjs';
import { created, found, operationsOf } from './listen.mjs';

/** ETags are off, so that no peer pays for hashing its answers. */
export const newApp = () =>
  express()
    .set('etag', false)
    .disable('x-powered-by')
    .use(express.json({ limit: '1mb' }));

/** Answers an error with its status, as each peer's docs show. */
export const onError = (error, _req, res, _next) =>
  res.status(error.status ?? 400).json({ message: error.message });

/** Adds a plain route for each operation. */
export function withRoutes(app, document) {
  const actions = {
    get: async (req, res) => res.json(found(Number(req.params.id))),
    create: async (req, res) => res.status(201).json(created(req.body)),
    list: async (_req, res) => res.json(PAGE),
  };
  for (const { method, route, action } of operationsOf(document)) app[method](route, actions[action]);
  return app.use(onError);
}
