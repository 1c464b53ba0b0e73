import express from 'express';
import { describe, expect, it } from 'vitest';
import { toExpress } from '../../src/hosts/express.js';
import { toNodeListener } from '../../src/hosts/node.js';
import { httpCases } from '../cases/cases.js';
import { serve } from '../serve.js';

const admit = (credential) => (credential.username ?? credential) === 'good';

describe.each([
  ['node:http', toNodeListener],
  ['Express', (api) => express().use(toExpress(api))],
])('cases from bug reports, on %s', (_, host) => {
  it.each(httpCases)('$name', async ({ document, exchanges }) => {
    let returns;
    const security = Object.fromEntries(
      Object.keys(document.components?.securitySchemes ?? {}).map((name) => [name, admit]),
    );
    const { send, seen } = await serve(document, {
      host,
      security,
      handler: () => returns ?? { status: 204 },
    });
    for (const exchange of exchanges) {
      returns = exchange.returns;
      seen.length = 0;
      const { status, body, operationId, receives = {} } = exchange.expect;
      const response = await send(exchange.request.url, exchange.request);
      expect(response.status, JSON.stringify(exchange.request)).toBe(status);
      if (body !== undefined) expect(response.body).toEqual(body);
      if (operationId) expect(seen[0].context.operation.id).toBe(operationId);
      for (const [group, wanted] of Object.entries<any>(receives)) {
        if (group === 'body') expect(seen[0].body).toEqual(wanted);
        else for (const key of Object.keys(wanted)) expect(seen[0][group][key]).toEqual(wanted[key]);
      }
    }
  });
});
