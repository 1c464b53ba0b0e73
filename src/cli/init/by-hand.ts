import { join } from 'node:path';
import type { Target } from './options.js';
import { versionIn, type Manifest } from './package-json.js';
import type { Plan } from './project.js';
import { templatePath } from './templates.js';

const MOUNTS: Record<Target, [adapter: string, use: string]> = {
  express: ['toExpress', 'app.use(toExpress(api));'],
  node: ['toNodeListener', 'createServer(toNodeListener(api));'],
  fetch: ['toFetch', 'const handler = toFetch(api); // takes a Request, gives a Response'],
  lambda: ['toLambda', 'export const handler = toLambda(api);'],
  azure: [
    'toAzure',
    "app.http('api', { route: '{*path}', methods: ['GET', 'POST', …], handler: toAzure(api) });",
  ],
};

const HOST_FILES = ['wrangler.jsonc', 'template.yaml', 'host.json'];

/** What `init` left for the user, since doing it would have changed something of theirs. */
export async function stepsByHand(
  { answers, layout, existing }: Plan,
  wanted: Manifest,
  skipped: string[],
): Promise<string[]> {
  const steps: string[] = [];
  if (layout.ownServer) {
    const [adapter, use] = MOUNTS[answers.target];
    steps.push(
      [
        'Mount the API in your server (these paths are from src/):',
        `  import { ${adapter} } from 'openapi-scaffold/${answers.target}';`,
        `  import { api } from '${layout.rename('./api.js').replace(layout.commonJs ? '.js' : '', '')}';`,
        `  ${use}`,
      ].join('\n'),
    );
    if (existing && !skipped.includes('tsconfig.json')) {
      steps.push('The new files are TypeScript: run your server with tsx, or compile them first.');
    }
  }
  for (const [name, command] of Object.entries(wanted.scripts ?? {})) {
    const own = existing?.scripts?.[name];
    if (own !== undefined && own !== command)
      steps.push(`Your "${name}" script was kept. Ours would be: ${command}`);
  }
  if (existing && wanted.main !== undefined && existing.main !== wanted.main)
    steps.push(
      `In package.json, set "main" to ${JSON.stringify(wanted.main)}, for the host to find the API.`,
    );
  for (const file of skipped.filter((path) => HOST_FILES.includes(path)))
    steps.push(`Your ${file} was kept. Compare it with ${templatePath('targets', answers.target, file)}.`);
  if (layout.synced)
    steps.push(`Run "${answers.packageManager} run sync": the code that it wrote earlier was left as it is.`);
  if (skipped.includes('tsconfig.json'))
    steps.push(...(await compilerSteps(answers.dir, versionIn(existing ?? {}, 'next') !== undefined)));
  if (skipped.includes('.gitignore'))
    steps.push('Check that .gitignore has node_modules/ and dist/, and lets vendor/ in.');
  return steps;
}

async function compilerSteps(dir: string, usesNext: boolean): Promise<string[]> {
  const { default: ts } = await import('typescript');
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (): void => undefined };
  const { options = {} } = ts.getParsedCommandLineOfConfigFile(join(dir, 'tsconfig.json'), {}, host) ?? {};
  const needs = [
    !options.experimentalDecorators &&
      '"experimentalDecorators": true, for test runners to load the controllers',
    usesNext &&
      options.moduleResolution !== ts.ModuleResolutionKind.NodeNext &&
      '"module" and "moduleResolution": "nodenext", for Turbopack to follow imports that end in .js',
    (options.target ?? ts.ScriptTarget.ES2015) < ts.ScriptTarget.ES2015 && '"target": "es2015" or later',
    !(options.strictNullChecks ?? options.strict) &&
      '"strict": true, for the compiler to hold controllers to the document',
  ];
  return needs.filter((need) => need !== false).map((need) => `In tsconfig.json, set ${need}.`);
}
