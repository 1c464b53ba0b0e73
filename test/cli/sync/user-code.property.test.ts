import fc from 'fast-check';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { onlyAdds, Project, REGISTRY } from '../project.js';

const TAGS = ['pets', 'shop', 'users'];

interface World {
  project: Project;
  operations: { tag: string; id: string; path: string }[];
  /** A number that no earlier edit has had. */
  serial: number;
}

const pick = <T>(items: T[], n: number) => items[n % items.length]!;
const userFiles = (project: Project) =>
  Object.entries(project.tree()).filter(([file]) => file.endsWith('.ts') && !file.includes('generated'));
const controller = ({ project }: World, n: number) =>
  pick(
    userFiles(project).filter(([file]) => file !== REGISTRY),
    n,
  )[0];
const rewrite = (change: (text: string, serial: number) => string) => (world: World, n: number) =>
  world.project.edit(controller(world, n), (text) => change(text, world.serial));

const EDITS: Record<string, (world: World, n: number) => unknown> = {
  addOperation: ({ operations, serial }, n) =>
    operations.push({ tag: pick(TAGS, n), id: `op${serial}`, path: `/p${serial}` }),
  removeOperation: ({ operations }, n) =>
    operations.length > 1 && operations.splice(n % operations.length, 1),
  renameOperation: ({ operations, serial }, n) => (pick(operations, n).id = `op${serial}`),
  retagOperation: ({ operations }, n) => (pick(operations, n).tag = pick(TAGS, n >> 2)),
  moveOperation: ({ operations, serial }, n) => (pick(operations, n).path = `/p${serial}`),
  reorder: ({ operations }) => operations.reverse(),
  implement: rewrite((text, serial) =>
    text.replace(/throw new NotImplemented\d*\(\);/, `return mine(${serial}, \`}é\`); // }`),
  ),
  addMember: rewrite((text, serial) => text.replace(/Base \{/, `$& private own${serial} = /}/;`)),
  addComment: rewrite((text, serial) => text.replace(/^\}/m, `  // last words ${serial}\n} /* after */`)),
  closeOnOneLine: rewrite((text) => text.replace(/\}\s+\}\s*$/, '} }')),
  takeNextName: rewrite((text, serial) => `${text}\ninterface Op${serial + 1}Request {}\n`),
  deleteMethod: rewrite((text) => text.replace(/async op\d+\([^}`]*throw[^}]*\}/, '')),
  renameClass: rewrite((text, serial) => text.replace(/class \w+/, `class Mine${serial}`)),
  useCrlf: rewrite((text) => text.replace(/^\uFEFF?/, '\uFEFF').replace(/\r?\n/g, '\r\n')),
  useTabs: rewrite((text) => text.replaceAll('  ', '\t')),
  moveFile: (world, n) => {
    const file = controller(world, n);
    world.project.write(`src/place${world.serial}/mine.ts`, world.project.read(file));
    world.project.remove(file);
  },
};

const edit = fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.nat(100));

it('never loses a line of user code, whatever happens to the document and the controllers', async () => {
  const property = fc.asyncProperty(fc.array(edit, { minLength: 12, maxLength: 12 }), async (edits) => {
    const operations = ['pets', 'pets', 'shop'].map((tag, n) => ({ tag, id: `op${n}`, path: `/p${n}` }));
    const declared = () => operations.map(({ tag, id, path }) => `${tag}.${id} ${path}`);
    const project = await Project.synced(...declared());
    for (const [step, [name, n]] of edits.entries()) {
      EDITS[name]!({ project, operations, serial: step + 3 }, n);
      project.declare(...declared());
      const before = userFiles(project);
      await project.sync();

      const after = new Map(userFiles(project));
      for (const [file, text] of before) {
        expect(onlyAdds(text, after.get(file) ?? ''), file).toBe(true);
        // Only the list of controllers, and a line that the class closes on, can be added to.
        const whole = text.split('\n').filter((line) => file !== REGISTRY && !/\} \}/.test(line));
        expect(onlyAdds(whole, after.get(file)!.split('\n')), file).toBe(true);
        expect(ts.transpileModule(project.read(file), { reportDiagnostics: true }).diagnostics).toEqual([]);
      }
      for (const { tag, id } of operations) {
        const owners = [...after.values()].filter((text) =>
          text.toLowerCase().includes(`extends ${tag}controllerbase`),
        );
        expect(owners.map((text) => text.split(`async ${id}(`).length - 1)).toEqual([1]);
      }
    }
    // Another flag makes this a full run, which the cache cannot answer.
    expect((await project.sync({ allowOutside: true })).drift).toBe(false);
  });
  await fc.assert(property, { seed: 20_240_611, numRuns: Number(process.env.RUNS ?? 10) });
});
