import { randomInt } from 'node:crypto';

// A slug is the title's words and then a random key. Only the key finds the article, so titles may
// repeat, and a link outlives a change of title.

/** A key for a new article, with 62 random bits. */
export function newKey(): string {
  return Array.from({ length: 12 }, () => randomInt(36).toString(36)).join('');
}

/** As in `a-fine-day-3k9x0c2m7qpz`. */
export function slugOf(title: string, key: string): string {
  const plain = title.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase().slice(0, 80);
  return [...(plain.match(/[a-z0-9]+/g) ?? []), key].join('-');
}

/** The part of a slug that finds the article. */
export function keyOf(slug: string): string {
  return slug.slice(slug.lastIndexOf('-') + 1);
}
