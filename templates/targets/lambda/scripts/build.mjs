import { bundle, onNode } from './bundle.mjs';

await bundle({ ...onNode, entryPoints: ['src/lambda.ts'], outfile: 'dist/lambda/index.mjs' });
