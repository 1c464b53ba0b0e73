import { SEVERITIES, type Diagnostic, type DiagnosticCode } from './diagnostic.js';
import type { SourceNode } from './source-node.js';

/** Collects problems. Their lines and columns are worked out only if someone asks for the diagnostics. */
export class Findings {
  hasErrors = false;
  readonly #found: {
    code: DiagnosticCode;
    node: SourceNode;
    message: string;
    fix: string;
    related?: SourceNode;
  }[] = [];

  add(code: DiagnosticCode, node: SourceNode, message: string, fix: string, related?: SourceNode): void {
    this.hasErrors ||= SEVERITIES[code] === 'error';
    this.#found.push({ code, node, message, fix, related });
  }

  /** Notes a value whose intent is clear, and gives back what it is read as. */
  repaired<T>(node: SourceNode, value: T, text = JSON.stringify(value)): T {
    this.add(
      'repaired-value',
      node,
      `${node.label} is ${node.shown}, and is read as ${text}`,
      `Write ${text}.`,
    );
    return value;
  }

  /** Notes a value that is left out because it is not what it must be. */
  dropped(node: SourceNode, expected: string): undefined {
    const message = `${node.label} must be ${expected}, not ${node.shown}, and is ignored`;
    this.add('dropped-value', node, message, 'Correct it or remove it.');
    return undefined;
  }

  /** Notes a value that the API cannot be served without. */
  malformed(node: SourceNode, expected: string): undefined {
    const message = `${node.label} must be ${expected}, not ${node.shown}`;
    this.add('bad-structure', node, message, 'Check its indentation and the level that it stands at.');
    return undefined;
  }

  /** Each problem once, although a part that is used in many places is read many times. */
  diagnostics(): Diagnostic[] {
    const unique = new Map<string, Diagnostic>();
    for (const { code, node, message, fix, related } of this.#found) {
      const location = node.locate();
      const where = location.line === undefined ? location.pointer : `${location.line}:${location.column}`;
      unique.set(`${location.file} ${where} ${message}`, {
        code,
        severity: SEVERITIES[code],
        message,
        fix,
        ...location,
        ...(related && { related: related.locate() }),
      });
    }
    return [...unique.values()];
  }
}
