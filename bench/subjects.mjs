// What is measured: our projects, as shipped and with options turned off, and the peers.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadDocument } from './document.mjs';
import { buildProject, buildTsoa, initProject } from './projects.mjs';

export const [SMALL, LARGE] = [12, 1000];

const OFF = {
  'accessLog()': [/, accessLog\(\)|accessLog\(\)/, ''],
  'requestId()': [/requestId\(\),? ?/, ''],
  'validate.responses': [/validate: \{/, '$& responses: false,'],
  'validate.stripResponses': [/stripResponses: true/, 'stripResponses: false'],
  'validate.undeclaredBody': [/undeclaredBody: 'drop'/, "undeclaredBody: 'keep'"],
};
const peer = (name, file, more) => ({ name, file, ...more });

const SUBJECTS = [
  { name: 'as shipped on node:http', target: 'node' },
  peer('Fastify, logged', 'fastify-openapi-glue', { flag: 'logged' }),
  ...Object.entries(OFF).map(([option, edit]) => ({
    name: `without ${option}`,
    target: 'node',
    edits: [edit],
    option,
  })),
  { name: 'requests only on node:http', target: 'node', edits: Object.values(OFF) },
  peer('Fastify', 'fastify-openapi-glue'),
  peer('node:http', 'node-http', { validates: false }),
  peer('Hono with Zod', 'hono'),
  { name: 'as shipped on Express', target: 'express' },
  peer('Express', 'express', { validates: false }),
  peer('express-openapi-validator', 'express-openapi-validator'),
  { name: 'tsoa' },
  peer('openapi-backend', 'openapi-backend'),
];
const AT_LARGE = /^as shipped|logged|Hono|express-openapi-validator|tsoa/;

/** Builds the servers whose names match, under a folder. Each has the `args` that Node starts it with. */
export async function buildSubjects(work, sizes, only) {
  const wanted = SUBJECTS.filter(({ name }) => only.test(name))
    .flatMap((subject) => sizes.map((size) => ({ validates: true, ...subject, size })))
    .filter(({ name, size }) => size === SMALL || AT_LARGE.test(name));
  for (const subject of wanted) {
    console.error(`Building ${subject.name}, ${subject.size} operations`);
    subject.args = await argsOf(subject, join(work, String(subject.size)));
  }
  return wanted;
}

async function argsOf({ size, file, flag = '', target, edits = [] }, folder) {
  const [document, documentFile] = [loadDocument(size), join(folder, 'openapi.json')];
  mkdirSync(folder, { recursive: true });
  writeFileSync(documentFile, JSON.stringify(document));
  if (file) return [fileURLToPath(new URL(`servers/${file}.mjs`, import.meta.url)), documentFile, flag];
  if (!target) return [await buildTsoa(join(folder, 'tsoa'), document)];
  const project = join(folder, target);
  if (!existsSync(project)) initProject(project, documentFile, target);
  return [buildProject(project, edits)];
}
