// What each of Lambda's HTTP sources makes of a request, and of the result. types.test.ts checks this file.
import type {
  ALBEvent,
  ALBResult,
  APIGatewayProxyEvent,
  APIGatewayProxyEventV2,
  APIGatewayProxyResult,
  APIGatewayProxyStructuredResultV2,
} from 'aws-lambda';

type Pairs = [string, string][];

interface Sent {
  method: string;
  url: string;
  headers?: Record<string, string | string[]>;
  body?: string | Buffer;
}

const sourceIp = '127.0.0.1';
const pairsOf = (map: object = {}): Pairs =>
  Object.entries(map).flatMap(([name, values]) => [values].flat().map((value): Pairs[0] => [name, value]));
const last = (pairs: Pairs) => Object.fromEntries(pairs);
const all = (pairs: Pairs) =>
  Object.fromEntries(pairs.map(([name]) => [name, pairs.filter(([n]) => n === name).map(([, v]) => v)]));
const joined = (pairs: Pairs) => last(Object.entries(all(pairs)).map(([name, list]) => [name, list.join()]));

function partsOf({ url, headers, body }: Sent) {
  const [path = '', query = ''] = url.split('?');
  const isBase64Encoded =
    !!body && (typeof body !== 'string' || !/json|text/.test(`${headers?.['content-type']}`));
  const content = {
    isBase64Encoded,
    body: Buffer.from(body ?? '').toString(isBase64Encoded ? 'base64' : 'utf8'),
  };
  return { path, query, decoded: [...new URLSearchParams(query)], headers: pairsOf(headers), content };
}

function payload1(sent: Sent, source: 'rest' | 'http'): APIGatewayProxyEvent & { version?: string } {
  const { path, decoded, content, ...parts } = partsOf(sent);
  const headers = parts.headers.map(([name, value]): Pairs[0] => [
    name.replace(/\b\w/g, (c) => c.toUpperCase()),
    value,
  ]);
  return {
    ...(source === 'http' && { version: '1.0' }),
    httpMethod: sent.method,
    resource: '/{proxy+}',
    path: source === 'http' ? `/prod${decodeURIComponent(path)}` : path,
    pathParameters: { proxy: path.slice(1) },
    stageVariables: null,
    headers: last(headers),
    multiValueHeaders: all(headers),
    queryStringParameters: decoded.length > 0 ? last(decoded) : null,
    multiValueQueryStringParameters: decoded.length > 0 ? all(decoded) : null,
    requestContext: {
      stage: 'prod',
      path: `/prod${path}`,
      identity: { sourceIp },
    } as APIGatewayProxyEvent['requestContext'],
    ...content,
    body: content.body || null,
  };
}

function payload2(sent: Sent, source: 'url' | 'http'): APIGatewayProxyEventV2 {
  const { path, query, decoded, headers, content } = partsOf(sent);
  const { cookie, ...others } = joined(headers);
  const rawPath = source === 'http' ? `/prod${decodeURIComponent(path)}` : path;
  return {
    version: '2.0',
    routeKey: '$default',
    rawPath,
    rawQueryString: query,
    queryStringParameters: query ? joined(decoded) : undefined,
    headers: others,
    cookies: cookie?.split('; '),
    requestContext: {
      stage: source === 'http' ? 'prod' : '$default',
      domainName:
        source === 'http' ? 'id.execute-api.eu-west-1.amazonaws.com' : 'id.lambda-url.eu-west-1.on.aws',
      http: { method: sent.method, path: rawPath, protocol: 'HTTP/1.1', sourceIp, userAgent: '' },
    } as APIGatewayProxyEventV2['requestContext'],
    ...content,
    body: content.body || undefined,
  };
}

function balancer(sent: Sent, multiValue: boolean): ALBEvent {
  const { path, query, headers, content } = partsOf(sent);
  const encoded = (query ? query.split('&') : []).map((pair) => pair.split('=') as Pairs[0]);
  return {
    requestContext: { elb: { targetGroupArn: 'arn' } },
    httpMethod: sent.method,
    path,
    ...(multiValue
      ? { multiValueHeaders: all(headers), multiValueQueryStringParameters: all(encoded) }
      : { headers: last(headers), queryStringParameters: last(encoded) }),
    ...content,
  };
}

const headers1 = (result: APIGatewayProxyResult) =>
  pairsOf({ ...result.headers, ...result.multiValueHeaders });
const headers2 = (result: APIGatewayProxyStructuredResultV2) =>
  pairsOf({ ...result.headers, 'set-cookie': result.cookies ?? [] });

/** Each source's event, and the headers that it reads from a result. */
export const SOURCES = {
  rest: { event: (sent: Sent) => payload1(sent, 'rest'), headers: headers1 },
  http1: { event: (sent: Sent) => payload1(sent, 'http'), headers: headers1 },
  http2: { event: (sent: Sent) => payload2(sent, 'http'), headers: headers2 },
  url: { event: (sent: Sent) => payload2(sent, 'url'), headers: headers2 },
  alb: {
    event: (sent: Sent) => balancer(sent, false),
    headers: (result: ALBResult) => pairsOf(result.headers),
  },
  albMulti: {
    event: (sent: Sent) => balancer(sent, true),
    headers: (result: ALBResult) => pairsOf(result.multiValueHeaders),
  },
};
