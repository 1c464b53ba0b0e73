import { Option, type Command } from 'commander';
import { PACKAGE_MANAGERS, TARGETS, type InitFlags } from './options.js';

/** Adds `scaffold init`. */
export function addInit(program: Command): void {
  program
    .command('init')
    .description('make a project from an OpenAPI document, or add to one that exists')
    .argument('[dir]', 'the folder of the project (default: this one)')
    .option('--name <name>', "the name in package.json, or of a second document's folder")
    .option('--spec <file|url>', 'the OpenAPI document (default: the one in the folder, or a starter)')
    .addOption(new Option('--starter', 'begin with a small starter document').conflicts('spec'))
    .addOption(new Option('--target <host>', 'what serves the API (default: express)').choices(TARGETS))
    .addOption(new Option('--package-manager <name>', 'what installs it').choices(PACKAGE_MANAGERS))
    .option('--install', 'install the dependencies (the default)')
    .option('--no-install', 'write the files only')
    .option('--runtime <npm-spec>', 'where openapi-scaffold comes from (default: a copy under vendor/)')
    .option('--allow-remote', 'follow references to http(s) URLs')
    .option('--allow-outside', "follow references to files outside the document's folder")
    .option('-y, --yes', 'ask nothing and take the defaults')
    .action(async (dir: string | undefined, flags: InitFlags) => {
      const { init } = await import('./init.js');
      await init({ ...flags, dir });
    });
}
