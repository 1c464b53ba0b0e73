import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import express from 'express';
import helmet from 'helmet';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { docs } from '../../src/docs-page/node-docs.js';
import { toExpress } from '../../src/hosts/express.js';
import { Get } from '../../src/entries/index.js';
import { executablePath, launchChromium } from '../chromium.js';
import { documentWith, json, object, ref, serve, string } from '../serve.js';

const TITLE = 'Pets </title><b id="markup">& "more"</b>';
const elsewhere = [{ url: 'https://api.example.invalid/api/v1' }];
const document = documentWith(
  {
    summary: 'Find the pet',
    servers: elsewhere,
    responses: { 200: { description: 'A pet', ...json(ref('Pet')) } },
  },
  {
    method: 'get',
    path: '/pet',
    info: { title: TITLE, version: '1', description: '![logo](https://example.invalid/logo.png)' },
    servers: elsewhere,
    components: { schemas: { Pet: object({ name: string }) } },
  },
);

/** Only the tarballs: as devDependencies, these two would bring hundreds of packages that their pages do not use. */
function unpackViewers(project: string) {
  for (const [name, version] of Object.entries({ redoc: '2.5.4', '@stoplight/elements': '9.0.25' })) {
    const cwd = join(project, 'node_modules', name);
    mkdirSync(cwd, { recursive: true });
    const tarball = execFileSync('npm', ['pack', `${name}@${version}`, '--prefer-offline', '--silent'], {
      cwd,
    });
    execFileSync('tar', ['-xzf', tarball.toString().trim(), '--strip-components=1'], { cwd });
  }
}

describe.skipIf(!executablePath)('in Chromium (skipped where it is not on PATH)', () => {
  let browser: Browser;
  let project: string;
  beforeAll(async () => {
    unpackViewers((project = mkdtempSync(join(tmpdir(), 'scaffold-viewers-'))));
    browser = await launchChromium();
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(project, { recursive: true, force: true });
  });

  async function open(ui, mount: string, path: string) {
    const cwd = vi.spyOn(process, 'cwd').mockReturnValue(project);
    const routes = docs({ ui });
    cwd.mockRestore();
    const ping = Get('/ping', { atRoot: true, operationId: 'ping' }, () => ({ status: 200, body: 'pong' }));
    const { url } = await serve(document, {
      routes: [ping, ...routes],
      handler: () => ({ status: 200, body: { name: 'Rex the real' } }),
      host: (api) => express().use(helmet()).use(mount, toExpress(api)),
    });
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    const faults: string[] = [];
    await page.route(
      ({ origin }) => origin !== url,
      (route) => (faults.push(`request to ${route.request().url()}`), route.abort()),
    );
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('response', (response) => response.ok() || faults.push(`${response.status()} ${response.url()}`));
    await page.goto(url + path);
    await page.getByText('Find the pet').first().waitFor();
    return { page, url, faults };
  }

  test.each(['swagger', 'redoc', 'elements'])('%s shows the document with no network', async (ui) => {
    const { page, faults } = await open(ui, '/shop', '/shop/docs');
    await page.waitForLoadState('networkidle');
    if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${ui}.png`) });
    expect(await page.title()).toBe(TITLE);
    expect(await page.locator('body').innerText()).toContain(TITLE);
    expect(await page.locator('#markup').count()).toBe(0);
    expect(faults).toEqual([]);
  });

  test.each([
    ['/', '/docs', 'x', '/api/v1/pet', 'Rex the real'],
    ['/shop', '/shop/api/v1/docs/', 'x', '/shop/api/v1/pet', 'Rex the real'],
    ['/api', '/api/docs', 'x', '/api/v1/pet', 'Rex the real'],
    ['/shop', '/shop/api/v1/docs', 'ping', '/shop/ping', 'pong'],
    ['/api', '/api/docs', 'ping', '/api/ping', 'pong'],
  ])('mounted at %s, Swagger UI at %s sends %s to %s', async (mount, path, id, target, answer) => {
    const { page, url, faults } = await open('swagger', mount, path);
    await page.locator(`#operations-default-${id} .opblock-summary-control`).click();
    await page.getByRole('button', { name: 'Try it out' }).click();
    await page.getByRole('button', { name: 'Execute' }).click();
    expect(await page.locator('.request-url pre').innerText()).toBe(url + target);
    expect(await page.locator('.live-responses-table').innerText()).toContain(answer);
    expect(faults).toEqual([]);
  });

  test('Elements sends a request to this server', async () => {
    const { page, faults } = await open('elements', '/shop', '/shop/docs#/operations/x');
    await page.getByRole('button', { name: 'Send API Request' }).click();
    await page.getByText('Rex the real').waitFor();
    expect(faults).toEqual([]);
  });
});
