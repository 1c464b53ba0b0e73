import { expect, it } from 'vitest';
import { Controller, token, Use } from '../../src/entries/index.js';
import { loadSpec } from '../../src/entries/parse.js';
import { documentWith, serveApi } from '../serve.js';

const guard = (_context, next) => next();
class Base {
  x() {
    return { status: 204 };
  }
}
Controller({ x: { method: 'POST', path: '/x' } })(Base);

async function warningsOf(options) {
  const { send, logged } = await serveApi({ spec: await loadSpec(documentWith({})), ...options });
  expect([(await send('/x')).status, (await send('/x')).status]).toEqual([204, 204]);
  return logged.map(({ message }) => message);
}

it.each([
  [
    'middleware',
    class extends Base {
      middleware = [guard];
    },
  ],
  [
    'middleware',
    class extends Base {
      static middleware = guard;
    },
  ],
  [
    'middleware',
    class extends Base {
      constructor() {
        super();
        this.middleware = { handle: guard };
      }
    },
  ],
  [
    'guards',
    class extends Base {
      get guards() {
        return [guard];
      }
    },
  ],
  [
    'security',
    class extends Base {
      security = [{ key: [] }];
    },
  ],
  [
    'hooks',
    class extends Base {
      hooks = { beforeHandler() {} };
    },
  ],
  [
    'canActivate',
    class extends Base {
      canActivate() {}
    },
  ],
])("tells once of a controller's %s that nothing reads: %#", async (name, type) => {
  for (const providers of [[], [{ provide: type, scope: 'request' }]])
    expect(await warningsOf({ controllers: [type], providers })).toEqual([
      expect.stringContaining(`.${name} guards nothing`),
    ]);
});

it('says nothing of a member that the class reads, that @Use has, or that is no guard', async () => {
  class Sound extends Base {
    static middleware = [guard];
    guards = [];
    security = { level: 1 };
    auth() {}
    x() {
      this.auth();
      return super.x();
    }
  }
  Use(...Sound.middleware)(Sound);
  expect(await warningsOf({ controllers: [Sound] })).toEqual([]);
});

it.each(['APP_GUARD', Symbol('APP_PIPE'), token('APP_INTERCEPTOR')])(
  'tells of the provider %s',
  async (provide) => {
    expect(await warningsOf({ controllers: [Base], providers: [{ provide, useValue: guard }] })).toEqual([
      expect.stringContaining('is applied to no request'),
    ]);
  },
);
