import { literal } from './literal.js';
import type { Credential } from './options.js';

/** The credentials that have been sent, in each spelling in which a server may echo them. */
export class Secrets {
  readonly #texts = new Set<string>();

  add(credential: Credential): void {
    if (typeof credential !== 'string') {
      this.add(credential.password);
      this.add(Buffer.from(`${credential.username}:${credential.password}`).toString('base64'));
      return;
    }
    const json = JSON.stringify(credential).slice(1, -1);
    const spellings = [credential, encodeURIComponent(credential), json, json.replaceAll('/', '\\/')];
    for (const text of [...spellings, /^\w+ +(.+)/.exec(credential)?.[1]]) if (text) this.#texts.add(text);
  }

  /** Adds the secret parts of a header: a cookie's value, or what follows `Bearer`. */
  addHeader(name: string, value: string): void {
    const [, word, token = value] = /^(\w+) +(.+)/.exec(value) ?? [];
    if (name === 'cookie') for (const pair of value.split(/; */)) this.add(pair.slice(pair.indexOf('=') + 1));
    else this.add(name === 'authorization' ? token : value);
    if (word?.toLowerCase() === 'basic')
      this.add(
        Buffer.from(token, 'base64')
          .toString()
          .replace(/^[^:]*:/, ''),
      );
  }

  /** A text with `***` for each secret. A very short one is masked only where it stands alone. */
  mask(text: string): string {
    return [...this.#texts]
      .sort((a, b) => b.length - a.length)
      .reduce((masked, secret) => {
        if (secret.length > 5) return masked.replaceAll(secret, '***');
        return masked.replace(new RegExp(`(?<![\\w/.-])${literal(secret)}(?![\\w/-])`, 'g'), '***');
      }, text);
  }
}
