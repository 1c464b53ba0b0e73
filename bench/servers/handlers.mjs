import { createApi } from '../../dist/index.js';
import { loadSpec } from '../../dist/parse.js';
import { TOKEN } from '../invoice.mjs';
import { created, found, handlersOf, listen, readDocument } from './listen.mjs';

const document = readDocument();
const api = createApi({
  spec: await loadSpec(document),
  validate: { responses: false },
  security: { bearer: (token) => token === TOKEN },
  handlers: handlersOf(
    document,
    ({ path }) => ({ status: 200, body: found(path.id) }),
    ({ body }) => ({ status: 201, body: created(body) }),
  ),
});
if (process.argv[3] === 'node') listen((await import('../../dist/node.js')).toNodeListener(api));
else
  listen(
    (await import('./express-app.mjs')).newApp().use((await import('../../dist/express.js')).toExpress(api)),
  );
