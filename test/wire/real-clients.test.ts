import { execFile, spawnSync } from 'node:child_process';
import { createReadStream, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import axios from 'axios';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { docs } from '../../src/docs-page/node-docs.js';
import { Get } from '../../src/entries/index.js';
import { executablePath, launchChromium } from '../chromium.js';
import { arrayOf, documentWith, integer, object, serve, string } from '../serve.js';

const binary = { type: 'string', format: 'binary' };
const fields = {
  ids: arrayOf(integer),
  tags: arrayOf(string),
  size: object({ w: integer, h: integer }),
  done: { type: 'boolean' },
  count: integer,
  due: { type: 'string', format: 'date' },
  name: string,
};
const document = documentWith({
  parameters: Object.entries(fields).map(([name, schema]) => ({ name, in: 'query', schema })),
  requestBody: {
    content: {
      'multipart/form-data': { schema: object({ ...fields, photo: binary, scan: binary }) },
      'application/x-www-form-urlencoded': { schema: object(fields) },
    },
  },
});

// Every client sends these, leaves `count` and `due` blank, and gives no `scan`.
const VALUES = { ids: [1, 2], tags: ['a,b', 'c'], size: { w: 3, h: 4 }, done: true, name: 'a é&b' };
const WITH_FILE = { ...VALUES, photo: ['a.txt', 'Hello'] };

const folder = mkdtempSync(join(tmpdir(), 'scaffold-clients-'));
const photo = join(folder, 'a.txt');
writeFileSync(photo, 'Hello');
afterAll(() => rmSync(folder, { recursive: true }));

const PAGE = `<form action="/x" method="post"><select name="ids" multiple><option selected>1<option selected>2<option>3</select>
<input name="tags" value="a,b"><input name="tags" value="c"><input name="size[w]" value="3"><input name="size[h]" value="4"><input name="done" type="checkbox" checked>
<input name="count" type="number"><input name="due" type="date"><input name="name" value="a é&amp;b">
<input name="photo" type="file"><input name="scan" type="file"><button formenctype="multipart/form-data">multipart</button>
<button onclick="for (const input of form.querySelectorAll('[type=file]')) input.disabled = true">encoded</button>
<button type="button" onclick="const data = new FormData(form); data.delete('photo'); data.delete('scan'); fetch('/x?' + new URLSearchParams(data), { method: 'POST' })">query</button></form>`;

async function start() {
  const form = Get('/form', { hidden: true }, () => ({ status: 200, body: PAGE, contentType: 'text/html' }));
  const { url, seen } = await serve(document, { routes: [form, ...docs()] });
  const received = () =>
    Promise.all(
      seen.map(async ({ query, body }) => ({
        query,
        body: body?.photo ? { ...body, photo: [body.photo.name, await body.photo.text()] } : body,
      })),
    );
  return { url, received };
}

it('axios', async () => {
  const { url, received } = await start();
  const params = { ...VALUES, count: '', due: '' };
  const options = { params, proxy: false };
  await axios.postForm(`${url}/x`, { ...params, photo: createReadStream(photo), scan: undefined }, options);
  await axios.post(`${url}/x`, params, {
    ...options,
    headers: { 'content-type': 'application/x-www-form-urlencoded' },
  });
  expect(await received()).toEqual([
    { query: VALUES, body: WITH_FILE },
    { query: VALUES, body: VALUES },
  ]);
});

it('URLSearchParams', async () => {
  const { url, received } = await start();
  const body = new URLSearchParams({
    ...VALUES,
    tags: 'a,b',
    size: JSON.stringify(VALUES.size),
    count: '',
    due: '',
  });
  body.append('tags', 'c');
  await fetch(`${url}/x?${body}`, { method: 'POST', body });
  expect(await received()).toEqual([{ query: VALUES, body: VALUES }]);
});

it.skipIf(spawnSync('curl', ['--version']).error)('curl (skipped where it is not on PATH)', async () => {
  const { url, received } = await start();
  const pairs = [
    'ids=1,2',
    'tags=a,b',
    'tags=c',
    'size[w]=3',
    'size[h]=4',
    'done=True',
    'count=',
    'due=',
    'name=a é&b',
  ];
  const curl = (flag, ...more) =>
    promisify(execFile)('curl', [
      '-qsSf',
      '--noproxy',
      '*',
      ...pairs.flatMap((pair) => [flag, pair]),
      ...more,
      `${url}/x`,
    ]);
  await curl('-F', '-F', `photo=@${photo}`, '-F', 'scan=');
  await curl('--data-urlencode');
  await curl('--data-urlencode', '-G', '-g', '-X', 'POST');
  expect(await received()).toEqual([
    { query: {}, body: WITH_FILE },
    { query: {}, body: VALUES },
    { query: VALUES },
  ]);
});

describe.skipIf(!executablePath)('in Chromium (skipped where it is not on PATH)', () => {
  async function open(path) {
    const { url, received } = await start();
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(url + path);
    const press = (name) =>
      Promise.all([page.waitForResponse(/\/x\b/), page.getByRole('button', { name, exact: true }).click()]);
    return { page, press, received };
  }

  it('a form', async () => {
    const { page, press, received } = await open('/form');
    await page.locator('[name=photo]').setInputFiles(photo);
    for (const name of ['multipart', 'encoded', 'query']) await press(name);
    expect(await received()).toEqual([
      { query: {}, body: WITH_FILE },
      { query: {}, body: VALUES },
      { query: VALUES },
    ]);
  });

  it('Swagger UI', async () => {
    const { page, press, received } = await open('/docs');
    await page.locator('.opblock-summary-control').click();
    await page.getByRole('button', { name: 'Try it out' }).click();
    for (const attribute of ['data-param-name', 'data-property-name']) {
      const row = (name) => page.locator(`tr[${attribute}=${name}]`);
      for (const list of ['ids', 'tags']) {
        for (const [index, id] of VALUES[list].entries()) {
          if ((await row(list).locator('input[type=text]').count()) <= index)
            await row(list).getByRole('button', { name: /^Add/ }).click();
          await row(list).locator('input[type=text]').nth(index).fill(String(id));
          // Its inputs hand on their values after a delay.
          await row(list).locator('input[type=text]').nth(index).blur();
        }
      }
      await row('size').locator('textarea').fill(JSON.stringify(VALUES.size));
      await row('done').locator('select').selectOption('true');
      for (const [name, text] of [
        ['count', ''],
        ['due', ''],
        ['name', VALUES.name],
      ]) {
        await row(name).locator('input[type=text]').fill(text);
        await row(name).locator('input[type=text]').blur();
      }
    }
    await page.locator('tr[data-property-name=photo] input[type=file]').setInputFiles(photo);
    await press('Execute');
    expect(await received()).toEqual([{ query: VALUES, body: WITH_FILE }]);
  });
});
