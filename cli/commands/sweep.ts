import type { Command } from 'commander';

export function defineSweep(program: Command): void {
  void program;
}
