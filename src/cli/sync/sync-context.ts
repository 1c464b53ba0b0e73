import type { Config } from '../config.js';
import type { CodeStyle } from './code-style.js';

/** What every step of one sync shares. */
export interface SyncContext {
  cwd: string;
  config: Config;
  style: CodeStyle;
  progress: (step: string) => void;
}
