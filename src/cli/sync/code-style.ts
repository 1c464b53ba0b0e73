import type { Options } from 'prettier';
import { UsageError } from '../usage-error.js';

/** Formats new code as the project's prettier config says. Prettier is loaded on first use. */
export class CodeStyle {
  /** Set when the config could not be loaded, and prettier's defaults stood in. */
  problem: string | undefined;
  #prettier: Promise<typeof import('prettier')> | undefined;

  async optionsFor(path: string): Promise<Options> {
    const prettier = await this.#load();
    try {
      // Plugins may not be installed, and some rewrite code, such as by dropping imports.
      const { plugins, ...options } = (await prettier.resolveConfig(path, { editorconfig: true })) ?? {};
      return options;
    } catch (error) {
      const [cause] = (error as Error).message.split('\n');
      this.problem ??= `The prettier config cannot be loaded, so prettier's defaults were used: ${cause}`;
      return {};
    }
  }

  async format(text: string, path: string, overrides: Options = {}): Promise<string> {
    const prettier = await this.#load();
    const options = { ...(await this.optionsFor(path)), ...overrides };
    try {
      return await prettier.format(text, { ...options, parser: 'babel-ts', requirePragma: false });
    } catch (error) {
      if (error instanceof SyntaxError) throw error;
      throw new UsageError(
        `The prettier config that applies to ${path} is not valid: ${(error as Error).message}`,
      );
    }
  }

  #load(): Promise<typeof import('prettier')> {
    return (this.#prettier ??= import('prettier').then(async (prettier) => {
      await prettier.clearConfigCache();
      return prettier;
    }));
  }
}
