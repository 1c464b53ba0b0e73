import {
  entriesOf,
  formatFinding,
  titleOf,
  type Finding,
  type OperationResult,
  type Report,
} from '../../contract/index.js';
import { printable } from '../../spec/index.js';

/** A report as JUnit XML, with one test case for each operation. */
export function junitOf({ operations, seed, failure, error = failure }: Report): string {
  const cases = operations.map((result) => testCase(titleOf(result), contentOf(result, seed)));
  if (error !== undefined) cases.push(testCase('the run', `<error message="${escaped(error)}"/>`));
  const failures = operations.filter(({ outcome }) => outcome === 'failed').length;
  const skipped = operations.filter(({ outcome }) => outcome !== 'passed').length - failures;
  const counts = `tests="${cases.length}" failures="${failures}" errors="${error === undefined ? 0 : 1}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${counts}>`,
    `  <testsuite name="contract" ${counts} skipped="${skipped}">`,
    ...cases,
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}

function testCase(name: string, content: string): string {
  return `    <testcase classname="contract" name="${escaped(name)}">${content}</testcase>`;
}

function contentOf({ outcome, reason, failures, warnings }: OperationResult, seed: number): string {
  const textOf = (findings: Finding[]): string =>
    findings.map((finding) => formatFinding(finding, seed).split('\n').map(escaped).join('\n')).join('\n\n');
  const systemOut = warnings.length > 0 ? `<system-out>${textOf(warnings)}</system-out>` : '';
  const [first] = failures;
  if (first) {
    const message = escaped(`expected ${first.expected}, but got ${first.got}`);
    return `<failure type="${first.check}" message="${message}">${textOf(entriesOf(failures))}</failure>${systemOut}`;
  }
  return outcome === 'passed'
    ? systemOut
    : `<skipped message="${escaped(`${outcome}: ${reason}`)}"/>${systemOut}`;
}

/** XML has no way to write most control characters, so those are spelled out first. */
function escaped(text: string): string {
  return printable(text).replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
}
