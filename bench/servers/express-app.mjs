import express from 'express';
import { created, found, operationsOf } from './listen.mjs';

/** Every Express server has ETags off, so that none pays for hashing its answers. */
export const newApp = () => express().set('etag', false).disable('x-powered-by');

/** Answers an error with its status, as each peer's docs show. */
export const onError = (error, _req, res, _next) =>
  res.status(error.status ?? 400).json({ message: error.message });

/** Adds a plain route for each operation. */
export function withRoutes(app, document) {
  const get = (req, res) => res.json(found(Number(req.params.id)));
  const post = (req, res) => res.status(201).json(created(req.body));
  for (const { method, route } of operationsOf(document)) app[method](route, method === 'get' ? get : post);
  return app.use(onError);
}

export const json = () => express.json({ limit: '1mb' });
