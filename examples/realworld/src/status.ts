import { Get } from 'openapi-scaffold';

// Open to all, outside the base path, and not in the served document.
const contract = { security: [], atRoot: true, hidden: true } as const;

/** For load balancers and deployments. Throw `ServiceUnavailable` from `/health` to be taken out of service. */
export const statusRoutes = [
  Get('/health', contract, () => ({ status: 200, body: { status: 'ok' } })),
  Get('/version', contract, ({ context }) => {
    const { title, version } = context.api.spec.document.info;
    return { status: 200, body: { title, version } };
  }),
];
