import { app } from '@azure/functions';
import { toAzure } from 'openapi-scaffold/azure';
import { api } from './api.js';

// Without this, Azure holds each body whole, both ways.
app.setup({ enableHttpStream: true });

app.http('api', {
  route: '{*path}',
  methods: ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'],
  // The document's security schemes guard the operations, in place of function keys.
  authLevel: 'anonymous',
  // Keep this the same as in host.json.
  handler: toAzure(api, { routePrefix: '' }),
});
