import fastify from 'fastify';
import glue from 'fastify-openapi-glue';
import { PAGE } from '../invoice.mjs';
import { created, found, handlersOf, listen, readDocument } from './listen.mjs';

const specification = readDocument();
const serviceHandlers = handlersOf(specification, {
  get: async (request) => found(request.params.id),
  create: async (request, reply) => (reply.code(201), created(request.body)),
  list: async () => PAGE,
});
const app = fastify().register(glue, { specification, serviceHandlers });
await app.ready();

if (process.argv[3] === 'logged') {
  // Fastify's own logging writes two lines and makes a logger for each request. This does only what a new project does.
  const log = (await import('pino')).pino();
  listen((req, res) => {
    const [requestId, begun] = [crypto.randomUUID(), performance.now()];
    res.setHeader('x-request-id', requestId).once('finish', () => {
      const milliseconds = Math.round((performance.now() - begun) * 10) / 10;
      log.info(
        { requestId, method: req.method, route: req.url, status: res.statusCode, milliseconds },
        'Answered',
      );
    });
    app.routing(req, res);
  });
} else listen(app.routing);
