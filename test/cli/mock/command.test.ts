import { describe, expect, it, vi } from 'vitest';
import { listen } from '../../serve.js';
import { documentOf, Project } from '../project.js';

const until = (check: () => unknown) => vi.waitFor(check, { timeout: 30_000 });

async function started(project: Project) {
  const running = project.start('mock', '--port', '0');
  await until(() => expect(running.output.stdout).toMatch(/\n/));
  const url = running.output.stdout.trim();
  return { ...running, url, status: async (path) => (await fetch(url + path)).status };
}

describe('scaffold mock', () => {
  it('serves what the config selects, with CORS and a quiet log, until it is stopped', async () => {
    const project = new Project();
    project.write('api.json', { ...documentOf('pets.list', 'admin.wipe'), servers: [{ url: '/v1' }] });
    project.write('scaffold.config.json', { version: 1, spec: 'api.json', exclude: { tags: ['admin'] } });
    const { url, status, output, child, exit } = await started(project);
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/v1$/);
    expect([await status('/list?key=hush'), await status('/wipe')]).toEqual([204, 404]);

    const origin = 'http://localhost:5173';
    const asks = { 'access-control-request-method': 'GET', 'access-control-request-headers': 'prefer' };
    const preflight = await fetch(`${url}/list`, { method: 'OPTIONS', headers: { origin, ...asks } });
    expect(Object.fromEntries(preflight.headers)).toMatchObject({
      'access-control-allow-origin': origin,
      'access-control-allow-headers': 'prefer',
    });
    const errorResponse = await fetch(`${url}/list?__example=%1B`, { headers: { origin } });
    expect(errorResponse.headers.get('access-control-expose-headers')).toContain('x-scaffold-mock');

    child.kill('SIGTERM');
    expect(await exit).toBe(0);
    expect(output.stderr).toContain('GET /v1/list 204\n');
    expect(output.stderr).not.toContain('hush');
    expect(output.stderr).not.toContain('\u001b');
  });

  it('reloads a referred file, and outlives a broken save', async () => {
    const project = new Project();
    project.write('openapi.json', { ...documentOf(), paths: { '/x': { $ref: 'x.json' } } });
    const answer = (status) =>
      project.write('x.json', { get: { responses: { [status]: { description: '' } } } });
    answer(204);
    const { status, output } = await started(project);
    project.write('x.json', '{ "get": [');
    await until(() => expect(output.stderr).toMatch(/last good one[^]*x\.json:1:\d+/));
    expect(await status('/x')).toBe(204);
    answer(202);
    await until(async () => expect(await status('/x')).toBe(202));
  });

  it.each([
    [['--port', '70000'], /from 0 to 65535/],
    [['--host', ''], /must be a name or an address/],
    [['--port', '0'], /no operations .* nothing to mock/],
  ])('refuses %j on an empty document', async (args, message) => {
    const project = new Project();
    project.declare();
    expect(await project.run('mock', ...args)).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });

  it('names a port that is in use', async () => {
    const { port } = await listen(() => {});
    const result = await new Project('pets.list').run('mock', '--port', String(port));
    expect(result).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(`Port ${port} of 127.0.0.1 is in use`),
    });
  });
});
