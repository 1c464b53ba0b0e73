// node bench/sync.mjs [ROUNDS]: times `scaffold sync` beside the openapi-typescript command, in interleaved rounds.
import { spawnSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadDocument } from './document.mjs';
import { machine, median, printTable } from './report.mjs';

const rounds = Number(process.argv[2] ?? 3);
const fromHere = (path) => fileURLToPath(new URL(path, import.meta.url));
const cli = fromHere('../dist/cli.js');
const peer = fromHere('../node_modules/openapi-typescript/bin/cli.js');
const scratch = mkdtempSync(join(tmpdir(), 'bench-sync-'));
const peakFile = join(scratch, 'peak');
const probe = join(scratch, 'probe.cjs');
writeFileSync(
  probe,
  `process.on('exit', () => require('fs').writeFileSync(${JSON.stringify(peakFile)}, String(process.resourceUsage().maxRSS)));`,
);

function run(args, cwd) {
  const begun = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { cwd, maxBuffer: Infinity });
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed:\n${stderr}`);
  return (performance.now() - begun) / 1000;
}

function measure(write) {
  const samples = Array.from({ length: rounds }, () => {
    const cwd = mkdtempSync(join(scratch, 'project-'));
    mkdirSync(join(cwd, 'node_modules'));
    const file = write(cwd);
    const theirs = run([peer, file, '-o', join(scratch, 'peer.ts')], cwd);
    const full = run(['--require', probe, cli, 'sync', file], cwd);
    return {
      theirs,
      full,
      mb: Number(readFileSync(peakFile, 'utf8')) / 1024,
      idle: run([cli, 'sync', file], cwd),
    };
  });
  return Object.fromEntries(
    Object.keys(samples[0]).map((key) => [key, median(samples.map((one) => one[key]))]),
  );
}

try {
  const rows = [];
  const seconds = (a, b) => `${a.toFixed(2)} s / ${b.toFixed(2)} s`;
  const ratioRow = (what, ours, other) =>
    rows.push([what, seconds(ours, other), `${(ours / other).toFixed(2)}×`]);
  for (const name of ['stripe/spec3.yaml', 'authentik/schema.yml']) {
    const source = fromHere(`../../shared/corpus/${name}`);
    if (!existsSync(source)) {
      console.error(`Skipped ${name}: ${source} is absent.`);
      continue;
    }
    const { theirs, full, idle, mb } = measure(
      (cwd) => (copyFileSync(source, join(cwd, 'openapi.yaml')), 'openapi.yaml'),
    );
    const [title] = name.split('/');
    ratioRow(`${title}: full sync / openapi-typescript`, full, theirs);
    ratioRow(`${title}: sync with nothing to do / openapi-typescript`, idle, theirs);
    rows.push([`${title}: peak memory`, `${Math.round(mb)} MB`, '']);
  }
  const [small, large] = [500, 5000].map((count) =>
    measure(
      (cwd) => (
        writeFileSync(join(cwd, 'openapi.json'), JSON.stringify(loadDocument(count))),
        'openapi.json'
      ),
    ),
  );
  ratioRow('5,000 operations / 500', large.full, small.full);
  const starts = Array.from({ length: 15 }, () => [run([cli, '--help']), run(['-e', '0'])]);
  ratioRow(
    '`scaffold --help` / `node -e 0`',
    median(starts.map(([ours]) => ours)),
    median(starts.map(([, bare]) => bare)),
  );
  console.log(`${machine()}; medians of ${rounds} rounds\n`);
  printTable(['measure', 'result', 'ratio'], rows);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
