import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join, relative, resolve } from 'node:path';
import { printableLines } from '../../spec/index.js';
import { CONFIG_FILE, DOCUMENT_NAMES } from '../config.js';
import { describeFailure, Interrupted } from '../failure.js';
import { isUrl } from '../project-path.js';
import { UsageError } from '../usage-error.js';
import { PACKAGE_MANAGERS, TARGETS, type InitFlags, type PackageManager, type Target } from './options.js';
import { readManifest } from './package-json.js';
import { detectPackageManager } from './package-manager.js';

/** All that `init` needs to know. */
export interface Answers {
  /** Absolute. */
  dir: string;
  name: string;
  /** An absolute path or a URL; `undefined` for the starter document. */
  spec: string | undefined;
  target: Target;
  packageManager: PackageManager;
  install: boolean;
}

const HOSTS: Record<Target, string> = {
  express: 'an Express server, for its middleware and your own routes',
  node: 'a plain node:http server, which is the fastest',
  fetch: 'Cloudflare Workers, Bun or Deno',
  lambda: 'AWS Lambda, behind API Gateway, a load balancer or a function URL',
  azure: 'Azure Functions',
};

type Question<T> = { message: string; default: T } & (
  | {
      type: 'input';
      validate: (text: string) => string | true;
      check?: (text: string) => Promise<string | true>;
    }
  | { type: 'select'; choices: readonly (T | { name: string; value: T })[] }
  | { type: 'confirm' }
);

/** Takes each answer from its flag, else from the user if there is a terminal, else its default. */
export async function answersFor(flags: InitFlags): Promise<Answers> {
  const interactive = !flags.yes && process.stdin.isTTY && process.stderr.isTTY;
  const answer = async <T>(given: T | undefined, question: Question<T>): Promise<T> => {
    if (given === undefined && interactive) return ask(question);
    const value = given ?? question.default;
    const verdict = question.type === 'input' ? question.validate(value as string) : true;
    if (verdict !== true) throw new UsageError(verdict);
    return value;
  };

  const dir = pathOf(
    await answer(flags.dir, {
      type: 'input',
      message: 'Where should the project go?',
      default: '.',
      validate: checkDir,
    }),
  );
  const existing = readManifest(dir)?.value;
  const name = existing
    ? nameFor(dir)
    : await answer(flags.name, {
        type: 'input',
        message: 'What is its name?',
        default: nameFor(dir),
        validate: checkName,
      });

  const found = DOCUMENT_NAMES.map((file) => join(dir, file)).find((file) => existsSync(file));
  const starter = await answer(flags.spec === undefined ? flags.starter : false, {
    type: 'select',
    message: 'Which OpenAPI document?',
    default: found === undefined,
    choices: [
      { name: 'A small starter document', value: true },
      { name: 'One that I have', value: false },
    ],
  });
  const spec = starter
    ? undefined
    : await answer(flags.spec, {
        type: 'input',
        message: 'Its path or URL?',
        default: found ? relative('.', found) : '',
        validate: checkSpec,
        check: (text) => checkDocument(isUrl(text) ? text : pathOf(text), dir, flags),
      });

  return {
    dir,
    name,
    spec: spec === undefined || isUrl(spec) ? spec : pathOf(spec),
    target: await answer(flags.target, {
      type: 'select',
      message: 'What should serve it?',
      default: 'express',
      choices: TARGETS.map((value) => ({ value, name: `${value.padEnd(8)} ${HOSTS[value]}` })),
    }),
    packageManager: await answer(flags.packageManager, {
      type: 'select',
      message: 'Which package manager?',
      default: detectPackageManager(dir, existing?.packageManager),
      choices: PACKAGE_MANAGERS,
    }),
    install: await answer(flags.install, {
      type: 'confirm',
      message: 'Install the dependencies now?',
      default: true,
    }),
  };
}

async function ask<T>(question: Question<T>): Promise<T> {
  const { default: inquirer } = await import('inquirer');
  const prompt = inquirer.createPromptModule({ output: process.stderr });
  const validate = async (text: string): Promise<string | true> => {
    const verdict = question.type === 'input' ? question.validate(text) : true;
    return verdict === true && question.type === 'input' && question.check
      ? question.check(text.trim())
      : verdict;
  };
  const { value } = await prompt<{ value: T }>([{ ...question, validate, name: 'value' } as never]).catch(
    (error: unknown) => {
      throw error instanceof Error && error.name === 'ExitPromptError' ? new Interrupted('SIGINT') : error;
    },
  );
  return question.type === 'input' ? ((value as string).trim() as T) : (value as T);
}

/** No shell has expanded what is typed into the wizard. */
function pathOf(text: string): string {
  return resolve(text.trim().replace(/^~(?=$|[\\/])/, () => homedir()));
}

function nameFor(dir: string): string {
  const name = basename(dir)
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^a-z0-9._-]+/g, '-')
    .replace(/^[._-]+|-+$/g, '');
  return checkName(name) === true ? name : 'my-api';
}

function checkDir(text: string): string | true {
  const dir = pathOf(text);
  if (existsSync(dir) && !statSync(dir).isDirectory()) return `${dir} is a file. Name a folder.`;
  if (!existsSync(join(dir, CONFIG_FILE))) return true;
  return `${dir} has a ${CONFIG_FILE} already. Run "scaffold sync" there, add a second document with --spec and --name, or name another folder.`;
}

function checkName(text: string): string | true {
  const name = text.trim();
  if (name === 'openapi-scaffold') return 'A project cannot be named after a package that it depends on.';
  if (name.length <= 214 && /^(@[a-z0-9][a-z0-9._-]*\/)?[a-z0-9][a-z0-9._-]*$/.test(name)) return true;
  return `${JSON.stringify(name)} is not a package name. Use lower-case letters, digits, "-", "_" and ".", as in my-api.`;
}

function checkSpec(text: string): string | true {
  if (text.trim() === '') return 'Give the path or the URL of an OpenAPI document.';
  if (isUrl(text.trim())) return URL.canParse(text) || `${text} is not a valid URL.`;
  const file = pathOf(text);
  if (!existsSync(file)) return `There is no document at ${file}.`;
  return !statSync(file).isDirectory() || `${file} is a folder. Name the document in it.`;
}

/** In the wizard, a document's errors show while another can still be named. */
async function checkDocument(source: string, dir: string, flags: InitFlags): Promise<string | true> {
  const { copyOf } = await import('./document-copy.js');
  return copyOf(source, dir, flags).then(
    () => true,
    (error: unknown) => printableLines(describeFailure(error)).split('\n').slice(0, 8).join('\n'),
  );
}
