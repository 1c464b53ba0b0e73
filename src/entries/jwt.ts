export { jwt, type JwtClaims, type JwtOptions, type JwtPrincipal } from '../jwt/index.js';
