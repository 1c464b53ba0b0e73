/** The package managers that `init` can install with. */
export const PACKAGE_MANAGERS = ['npm', 'pnpm', 'yarn', 'bun'] as const;
export type PackageManager = (typeof PACKAGE_MANAGERS)[number];

/** The hosts that a new project can run on. Each has a folder under `templates/targets`. */
export const TARGETS = ['express', 'node', 'fetch', 'lambda', 'azure'] as const;
export type Target = (typeof TARGETS)[number];

/** Whether the host calls a function. Such a project is deployed as one bundle, with precompiled validators. */
export function isServerless(target: Target): target is 'fetch' | 'lambda' | 'azure' {
  return target !== 'express' && target !== 'node';
}

/** The command line of `init`. What it leaves out is asked for, or takes its default. */
export interface InitFlags {
  dir?: string;
  name?: string;
  spec?: string;
  starter?: boolean;
  target?: Target;
  packageManager?: PackageManager;
  install?: boolean;
  runtime?: string;
  yes?: boolean;
  allowRemote?: boolean;
  allowOutside?: boolean;
}
