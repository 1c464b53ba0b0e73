import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A path in the folder of public documents and suites that may lie beside the checkout. */
export const sharedPath = (path: string) => fileURLToPath(new URL(`../../shared/${path}`, import.meta.url));

/** Tests that read that folder skip where it is absent. */
export const hasShared = existsSync(sharedPath('corpus'));
