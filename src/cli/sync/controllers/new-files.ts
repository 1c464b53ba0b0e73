import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { stubController, type ControllerPlan } from '../../../emit/index.js';
import type { Stubs } from '../report.js';
import type { SyncContext } from '../sync-context.js';
import type { FileChange } from '../transaction.js';
import { claimName, importText, specifierFrom } from './specifier.js';

/** An exported controller class. */
export interface NewController {
  className: string;
  path: string;
}

/** Where the controller of a plan is created, if nothing else is there. */
export function homeOf({ config }: SyncContext, { fileStem }: ControllerPlan, number = 1): string {
  return join(config.controllers, `${fileStem}${number === 1 ? '' : `-${number}`}.controller.ts`);
}

/** A file of stubs for each plan. A file that is in the way keeps its name, and the new one gets a number. */
export async function createControllers(
  context: SyncContext,
  plans: ControllerPlan[],
): Promise<{ created: NewController[]; changes: FileChange[]; stubs: Stubs[] }> {
  const result = { created: [] as NewController[], changes: [] as FileChange[], stubs: [] as Stubs[] };
  const homes = new Set(plans.map((plan) => homeOf(context, plan)));
  for (const plan of plans) {
    let path = homeOf(context, plan);
    for (let number = 2; isTaken(path) || (number > 2 && homes.has(path)); number++)
      path = homeOf(context, plan, number);
    homes.add(path);
    const text = stubController(
      plan,
      specifierFrom(context.config, path, join(context.config.output, 'index.ts')),
    );
    const { className, methods } = plan;
    result.created.push({ className, path });
    result.changes.push({ path, after: Buffer.from(await context.style.format(text, path)) });
    result.stubs.push({ file: path, className, methods: methods.map(({ name }) => name) });
  }
  return result;
}

/** The file that lists the controllers for the app. */
export async function createRegistry(
  { style, config }: SyncContext,
  path: string,
  controllers: NewController[],
): Promise<FileChange> {
  const taken = new Set(['controllers']);
  const named = controllers.map((one) => ({ ...one, local: claimName(one.className, taken) }));
  const text = [
    named
      .map((one) => importText([[one.className, one.local]], specifierFrom(config, path, one.path)))
      .join(''),
    '/** The controllers that the app serves. `scaffold sync` adds each new one. */',
    `export const controllers = [${named.map(({ local }) => local).join(', ')}];`,
  ].join('\n');
  return { path, after: Buffer.from(await style.format(text, path)) };
}

/** Whether anything, even a broken link, has a path. */
export function isTaken(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}
