export { jwt } from './jwt.js';
export type { JwtClaims, JwtOptions, JwtPrincipal } from './options.js';
