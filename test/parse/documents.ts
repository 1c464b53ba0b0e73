import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A document with these fields. */
export const documentWith = (fields: object, openapi = '3.1.0') => ({
  openapi,
  info: { title: 'Pets', version: '1' },
  ...fields,
});

/** The first two lines of a YAML document. */
export const HEAD = 'openapi: 3.1.0\ninfo: { title: Pets, version: "1" }\n';

/** A reference to a schema under `components`. */
export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

/** A folder with these files, removed after the test. An object is written as JSON. */
export function folderWith(files: Record<string, string | Uint8Array | object>) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'parse ')));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    const isText = typeof content === 'string' || content instanceof Uint8Array;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), isText ? content : JSON.stringify(content));
  }
  return folder;
}
