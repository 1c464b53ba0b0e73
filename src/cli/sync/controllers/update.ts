import type { ControllerPlan } from '../../../emit/index.js';
import { pathFrom } from '../../project-path.js';
import { UsageError } from '../../usage-error.js';
import type { Generated } from '../generate.js';
import { memberOf } from '../operation-changes.js';
import type { SyncContext } from '../sync-context.js';
import { appendStubs } from './append-stubs.js';
import type { ControllerEdits } from './edits.js';
import { findSubclasses, implementersAmong } from './find-controllers.js';
import { Imports } from './imports.js';
import { createControllers, createRegistry, homeOf, isTaken, type NewController } from './new-files.js';
import { findOrphans } from './orphans.js';
import type { ProjectSources } from './project-sources.js';
import { controllerListIn, register } from './register.js';
import type { Subclass } from './user-classes.js';
import { UserFiles, type UserFile } from './user-file.js';

interface Update extends Omit<ControllerEdits, 'findings'> {
  context: SyncContext;
  sources: ProjectSources;
  files: UserFiles;
  importsOf: (file: UserFile) => Imports;
}

/** Adds to the controllers that the user has, and creates and registers those that are missing. */
export async function planUpdate(
  context: SyncContext,
  { controllers, manifest }: Generated,
  sources: ProjectSources,
  { baseNames, added }: { baseNames: ReadonlySet<string>; added: ReadonlySet<string> },
): Promise<ControllerEdits> {
  const files = new UserFiles(context, sources);
  const imports = new Map<UserFile, Imports>();
  const importsOf = (file: UserFile): Imports =>
    imports.get(file) ?? (imports.set(file, new Imports(file, files)).get(file) as Imports);
  const classes = findSubclasses(context, sources, files, baseNames);
  const implementers = implementersAmong(classes);

  const missing = controllers.filter(
    (plan) => !implementers.some(({ baseName }) => baseName === plan.baseName),
  );
  const { created, ...made } = await createControllers(context, missing);
  const update: Update = { context, sources, files, importsOf, ...made, notes: [] };
  for (const plan of missing) assertReallyMissing(update, plan, classes);
  for (const target of implementers) {
    const plan = controllers.find(({ baseName }) => baseName === target.baseName);
    if (plan) await complete(update, target, plan, added);
  }
  if (created.length > 0) await enlist(update, created, implementers);
  for (const one of imports.values()) await one.insert(context.style);

  const { stubs, notes } = update;
  return {
    changes: [...update.changes, ...files.changes()],
    stubs,
    notes,
    findings: findOrphans(manifest, classes),
  };
}

async function complete(
  update: Update,
  target: Subclass,
  plan: ControllerPlan,
  added: ReadonlySet<string>,
): Promise<void> {
  const has = (name: string): boolean =>
    [target, ...target.ancestors].some(({ members }) => members.has(name));
  for (const { name, method, path } of plan.methods) {
    if (!has(name) || !added.has(memberOf({ ...plan, name }))) continue;
    update.notes.push(
      `${target.name} already has a member ${name}, which now serves ${method.toUpperCase()} ${path}.`,
    );
  }
  const methods = plan.methods.filter(({ name }) => !has(name));
  if (methods.length === 0) return;
  for (const { file } of [target, ...target.ancestors]) file.assertParses(update.context.cwd);
  await appendStubs(update.context, target, methods, update.importsOf(target.file));
  update.stubs.push({
    file: target.file.path,
    className: target.name,
    methods: methods.map(({ name }) => name),
  });
}

/** A class that is there but cannot be recognised must not get a twin. */
function assertReallyMissing(
  { context, sources, files }: Update,
  plan: ControllerPlan,
  classes: Subclass[],
): void {
  const { cwd, config } = context;
  const home = homeOf(context, plan);
  const mentions = sources.mentioning([plan.baseName]).filter((path) => !sources.isTest(path));
  for (const path of [...mentions, home]) files.get(path)?.assertParses(cwd);
  if (!mentions.includes(home) || classes.some(({ file }) => file.path === home)) return;
  throw new UsageError(
    `${pathFrom(cwd, home)} has no class that extends the ${plan.baseName} of ${pathFrom(cwd, config.output)}.\n` +
      'Import the base class from there and extend it, or move the file away to get a new one. Nothing was changed.',
    [home],
  );
}

/** Puts new controllers on the app's list, wherever the user has moved it. */
async function enlist(update: Update, created: NewController[], existing: Subclass[]): Promise<void> {
  const { context, sources, files } = update;
  const known = sources.mentioning(existing.map(({ name }) => name)).filter((path) => !sources.isTest(path));
  const hasRegistry = isTaken(sources.registry) || sources.files.has(sources.registry);
  const lists = (hasRegistry ? [sources.registry] : known).flatMap((path) => {
    const file = files.get(path);
    if (hasRegistry) file?.assertParses(context.cwd);
    const list = file && controllerListIn(file);
    return list ? [{ file, list }] : [];
  });
  const [only] = lists;
  if (only && lists.length === 1)
    return register(context, only.file, only.list, created, update.importsOf(only.file));

  const registry = pathFrom(context.cwd, sources.registry);
  if (!hasRegistry && existing.length === 0) {
    update.changes.push(await createRegistry(context, sources.registry, created));
    return;
  }
  for (const { className, path } of created) {
    update.notes.push(
      `Register ${className} by hand: import it from ${pathFrom(context.cwd, path)} and add it to the controllers ` +
        `that createApi gets. Sync looked for \`export const controllers = […]\` in ${registry}.`,
    );
  }
}
