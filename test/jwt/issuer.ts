import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { listen } from '../serve.js';

/** An OpenID Connect issuer on loopback. Set `state.status` to take it down. */
export async function startIssuer() {
  const { publicKey, privateKey } = await generateKeyPair('ES256');
  const state = {
    status: 200,
    requests: [] as string[],
    keys: [{ ...(await exportJWK(publicKey)), kid: 'one' }] as object[],
  };
  const { url } = await listen((request, response) => {
    state.requests.push(request.url);
    const body = request.url === '/keys' ? { keys: state.keys } : { issuer: url, jwks_uri: `${url}/keys` };
    response.writeHead(state.status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  });
  const sign = (claims = {}, header = {}, key: any = privateKey) =>
    new SignJWT({ iss: url, aud: 'pets', sub: 'ann', exp: Math.floor(Date.now() / 1000) + 60, ...claims })
      .setProtectedHeader({ alg: 'ES256', kid: 'one', ...header })
      .sign(key);
  return { url, state, sign, publicKey };
}
