import { isObject } from '../spec/index.js';
import type { DiagnosticLocation } from './diagnostic.js';
import type { SourceFile } from './files/source-file.js';

/** A value in a source file, with the way to it. An object or a boolean has only one, so nodes can be compared. */
export class SourceNode {
  /** Set on a schema that stands in no other schema. */
  isRootSchema = false;
  #children: Map<string, SourceNode> | undefined;

  constructor(
    readonly file: SourceFile,
    readonly value: unknown = file.value,
    readonly parent?: SourceNode,
    readonly key = '',
  ) {}

  /** The value under a key, or `undefined`. */
  get(key: string): unknown {
    const { value } = this;
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
    return (value as Record<string, unknown>)[key];
  }

  /** The node under a key. Its value is `null` where there is none. */
  at(key: string): SourceNode {
    const value = this.get(key) ?? null;
    if (typeof value === 'string' || typeof value === 'number')
      return new SourceNode(this.file, value, this, key);
    let child = (this.#children ??= new Map()).get(key);
    if (!child) this.#children.set(key, (child = new SourceNode(this.file, value, this, key)));
    return child;
  }

  /** The nodes of an object's values or of an array's items. */
  children(): SourceNode[] {
    const { value } = this;
    return typeof value === 'object' && value !== null ? Object.keys(value).map((key) => this.at(key)) : [];
  }

  /** This node or the nearest above it that passes a test. */
  closest(test: (node: SourceNode) => boolean): SourceNode | undefined {
    return test(this) ? this : this.parent?.closest(test);
  }

  get keys(): string[] {
    return this.parent ? [...this.parent.keys, this.key] : [];
  }

  get isReference(): boolean {
    return typeof this.get('$ref') === 'string';
  }

  /** Whether this is the root of a whole OpenAPI document. */
  get isDocument(): boolean {
    return !this.parent && (this.get('openapi') ?? this.get('swagger')) !== undefined;
  }

  /** A scalar as text, a number as it was written. */
  get spelling(): string {
    return (typeof this.value === 'number' && this.file.spelling(this.keys)) || String(this.value);
  }

  /** What a message calls it. */
  get label(): string {
    if (!this.parent) return 'The file';
    return Array.isArray(this.parent.value) ? `An item of "${this.parent.key}"` : `"${this.key}"`;
  }

  /** What a message calls its value. */
  get shown(): string {
    if (typeof this.value === 'object' && this.value !== null)
      return isObject(this.value) ? 'an object' : 'a list';
    const text = JSON.stringify(this.value) ?? 'empty';
    return text.length > 60 ? `${text.slice(0, 60)}…` : text;
  }

  locate(): DiagnosticLocation {
    return this.file.locate(this.keys);
  }
}
