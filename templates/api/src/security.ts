/**
 * One handler for each security scheme, by name. The document has none yet. A handler returns the caller,
 * or `false` for a 401: `{ bearerAuth: (token: string) => findUser(token) ?? false }`.
 */
export const security = {};
