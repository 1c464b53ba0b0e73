import type { ChildProcess } from 'node:child_process';
import { constants, setPriority } from 'node:os';

/** Lowers the priority of a process, so that the server's restart comes first. */
export function yieldToTheServer({ pid }: ChildProcess): void {
  try {
    if (pid) setPriority(pid, constants.priority.PRIORITY_LOW);
  } catch {
    // Then the restart only takes longer.
  }
}
