import { existsSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { formatDiagnostics } from '../../parse/index.js';
import { printableLines } from '../../spec/index.js';
import { CONFIG_FILE } from '../config.js';
import { answersFor } from './answers.js';
import { stepsByHand } from './by-hand.js';
import { layoutOf } from './layout.js';
import type { InitFlags } from './options.js';
import { addMissing, readManifest } from './package-json.js';
import { install } from './package-manager.js';
import type { Plan } from './project.js';
import { Staging } from './staging.js';
import { summaryOf, type Outcome } from './summary.js';

/** Runs `scaffold init`. */
export async function init(flags: InitFlags): Promise<void> {
  const folder = resolve(flags.dir ?? '.');
  if (flags.spec !== undefined && existsSync(join(folder, CONFIG_FILE)))
    return (await import('./further-document.js')).addDocument(folder, flags.spec, flags);
  const answers = await answersFor(flags);
  const { dir, packageManager } = answers;
  const existing = readManifest(dir);

  progress(`Reading ${answers.spec ?? 'the starter document'}`);
  // The parser and the generator load only now, so that the first question comes at once.
  const { copyOf } = await import('./document-copy.js');
  const copy = await copyOf(answers.spec, dir, flags);
  if (copy.warnings.length > 0) console.error(formatDiagnostics(copy.warnings));

  progress('Writing the project');
  const layout = layoutOf(answers, existing?.value);
  const plan = { answers, layout, copy, existing: existing?.value, runtime: flags.runtime };
  const outcome = await write(plan, existing);

  if (answers.install) progress(`Installing with ${packageManager}`);
  const failure = answers.install ? await install(dir, packageManager) : undefined;
  if (failure) {
    console.error(`The project is written, but its dependencies are not installed: ${failure.reason}.`);
    process.exitCode = failure.code;
  }
  console.log(`\n${printableLines(summaryOf(plan, { ...outcome, installed: answers.install && !failure }))}`);
}

async function write(
  plan: Plan,
  existing: ReturnType<typeof readManifest>,
): Promise<Omit<Outcome, 'installed'>> {
  const { answers, copy } = plan;
  const { stageProject } = await import('./project.js');
  const staging = new Staging(answers.dir, relative(copy.top, answers.dir));
  try {
    const wanted = await stageProject(staging, plan);
    const edit = existing && (await addMissing(existing, wanted));
    const moved = await staging.moveIn(
      () => edit && writeFileSync(join(answers.dir, 'package.json'), edit.text),
    );
    const skipped = moved.skipped.filter((path) => !copy.files.some((file) => file.path === path));
    return {
      added: moved.added,
      skipped,
      keys: edit?.added ?? [],
      byHand: await stepsByHand(plan, wanted, skipped),
    };
  } finally {
    staging.discard();
  }
}

function progress(step: string): void {
  console.error(`${printableLines(step)}…`);
}
