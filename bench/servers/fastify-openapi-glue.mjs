import fastify from 'fastify';
import glue from 'fastify-openapi-glue';
import { TOKEN } from '../invoice.mjs';
import { created, found, handlersOf, listen, readDocument } from './listen.mjs';

const specification = readDocument();
const serviceHandlers = handlersOf(
  specification,
  async (request) => found(request.params.id),
  async (request, reply) => (reply.code(201), created(request.body)),
);
const securityHandlers = {
  async bearer(request) {
    if (request.headers.authorization !== `Bearer ${TOKEN}`) throw new Error('Not admitted');
  },
};
const app = fastify().register(glue, { specification, serviceHandlers, securityHandlers });
await app.ready();
listen(app.routing);
