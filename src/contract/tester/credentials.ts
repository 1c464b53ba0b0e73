import {
  getOwn,
  isObject,
  resolve,
  type OpenApiDocument,
  type Operation,
  type SecuritySchemeObject,
} from '../../spec/index.js';
import { addCredential, type WireRequest } from '../../wire/index.js';
import { CannotTest, type ContractOptions, type Credential } from './options.js';
import { Secrets } from './secrets.js';

/** Which schemes a request presents: each with the user's credential, or with a made-up one. */
export type Presented = ReadonlyMap<string, 'given' | 'made-up'>;

/** The value of a made-up credential. */
const MADE_UP = 'not-a-real-credential';

/** Puts the user's headers and credentials on requests, and takes them off for the checks of security. */
export class Credentials {
  readonly secrets = new Secrets();
  readonly #schemes: ReadonlyMap<string, SecuritySchemeObject>;
  readonly #headers: Record<string, string>;
  readonly #values = new Map<string, Credential>();

  constructor(
    document: OpenApiDocument,
    private readonly options: ContractOptions,
  ) {
    const schemes = Object.entries(document.components?.securitySchemes ?? {});
    this.#schemes = new Map(
      schemes.map(([name, one]) => [name, resolve<SecuritySchemeObject>(document, one)]),
    );
    const headers = Object.entries(options.headers ?? {});
    this.#headers = Object.fromEntries(headers.map(([name, value]) => [name.toLowerCase(), value]));
    for (const [name, value] of Object.entries(this.#headers)) {
      if (this.carries('header', name) || /auth|cookie|key|token|secret|session|password/.test(name))
        this.secrets.addHeader(name, value);
    }
  }

  /** Forgets what the user's functions gave, since an operation may have ended the session. */
  renew(): void {
    this.#values.clear();
  }

  /** The requirement that the user has given most for. What is missing is made up, which is enough for a mock. */
  usual({ security }: Operation): Presented {
    const ways = security.map(Object.keys);
    const has = (name: string): boolean => this.#isGiven(name) || this.#inHeaders(name) || this.isTls(name);
    const met = ways.filter((names) => names.every(has)).sort((a, b) => b.length - a.length);
    const names = met[0] ?? ways.find((way) => way.some(has)) ?? ways[0] ?? [];
    return new Map(names.map((name) => [name, has(name) ? 'given' : 'made-up']));
  }

  /** Whether a scheme belongs to the connection, so that a request can neither add it nor leave it out. */
  isTls(name: string): boolean {
    return this.#schemes.get(name)?.type === 'mutualTLS';
  }

  /** Whether a parameter's location is also that of a credential. */
  carries(location: string, name: string): boolean {
    return [...this.#schemes.values()].map(locationOf).some(([at, key]) => at === location && key === name);
  }

  /** Whether the user's headers decide the value of a parameter. */
  overrides(location: string, name: string): boolean {
    if (location === 'cookie') return cookiesOf(this.#headers).some((pair) => pair.startsWith(`${name}=`));
    return location === 'header' && Object.hasOwn(this.#headers, name);
  }

  /** Adds headers and credentials. With `only`, the request has no credential but those presented. */
  async apply(request: WireRequest, presented: Presented, only: boolean): Promise<void> {
    const { cookie, 'content-type': _type, ...others } = this.#headers;
    for (const pair of cookiesOf(this.#headers)) remove(request, ['cookie', pair.split('=')[0] as string]);
    Object.assign(request.headers, others);
    if (cookie) request.headers.cookie = [cookie, ...cookiesOf(request.headers)].join('; ');

    const kept = (name: string): boolean => presented.get(name) === 'given' && !this.#isGiven(name);
    const keptLocations = [...this.#schemes]
      .filter(([name]) => kept(name))
      .map(([, one]) => `${locationOf(one)}`);
    for (const [name, scheme] of this.#schemes) {
      if ((only || presented.has(name)) && !keptLocations.includes(`${locationOf(scheme)}`))
        remove(request, locationOf(scheme));
    }
    for (const [name, how] of presented) {
      const scheme = this.#schemes.get(name);
      if (!scheme || kept(name)) continue;
      addCredential(request, scheme, how === 'given' ? await this.#valueOf(name) : await this.#madeUp(name));
    }
  }

  #isGiven(name: string): boolean {
    return getOwn(this.options.credentials, name) !== undefined;
  }

  #isBasic(name: string): boolean {
    return this.#schemes.get(name)?.scheme?.toLowerCase() === 'basic';
  }

  #inHeaders(name: string): boolean {
    const scheme = this.#schemes.get(name);
    return scheme !== undefined && this.overrides(...locationOf(scheme));
  }

  /** Keeps the user's name, and a word such as `Token`, so that only the secret is wrong. */
  async #madeUp(name: string): Promise<Credential> {
    const scheme = this.#schemes.get(name) as SecuritySchemeObject;
    const real = this.#isGiven(name)
      ? await this.#valueOf(name)
      : getOwn(this.#headers, locationOf(scheme)[1]);
    if (this.#isBasic(name))
      return { username: typeof real === 'object' ? real.username : 'nobody', password: MADE_UP };
    const word =
      scheme.type === 'apiKey' && typeof real === 'string' && /^(?:Token|Bearer) /i.exec(real)?.[0];
    return (word || '') + MADE_UP;
  }

  async #valueOf(name: string): Promise<Credential> {
    const known = this.#values.get(name);
    if (known !== undefined) return known;
    const given = getOwn(this.options.credentials, name);
    let value: Credential | undefined;
    try {
      value = typeof given === 'function' ? await given() : given;
    } catch (cause) {
      throw new CannotTest(`The function for the credential ${name} threw: ${String(cause)}`, { cause });
    }
    if (typeof value === 'string' && this.#isBasic(name) && value.includes(':')) {
      const [username = '', ...rest] = value.split(':');
      value = { username, password: rest.join(':') };
    }
    const basic = this.#isBasic(name);
    if (!value || (basic ? !isObject(value) : typeof value !== 'string' || !/^[ -~]+$/.test(value))) {
      const form = basic ? 'username:password' : 'one line of ASCII text';
      throw new CannotTest(`The credential ${name} must be ${form}.`);
    }
    this.secrets.add(value);
    this.#values.set(name, value);
    return value;
  }
}

type CredentialLocation = [location: string, name: string];

function locationOf({ type, in: location = 'header', name = '' }: SecuritySchemeObject): CredentialLocation {
  if (type === 'mutualTLS') return ['connection', ''];
  if (type !== 'apiKey') return ['header', 'authorization'];
  return [location, location === 'header' ? name.toLowerCase() : name];
}

function cookiesOf({ cookie }: Record<string, string>): string[] {
  return cookie ? cookie.split(/; */) : [];
}

function remove(request: WireRequest, [location, name]: CredentialLocation): void {
  if (location === 'header') delete request.headers[name];
  else if (location === 'cookie') {
    const others = cookiesOf(request.headers).filter((pair) => !pair.startsWith(`${name}=`));
    if (others.length > 0) request.headers.cookie = others.join('; ');
    else delete request.headers.cookie;
  } else if (location === 'query' && request.target.includes('?')) {
    const [path = '', query = ''] = request.target.split(/\?(.*)/s);
    const others = query.split('&').filter((pair) => pair.split('=')[0] !== encodeURIComponent(name));
    request.target = others.length > 0 ? `${path}?${others.join('&')}` : path;
  }
}
