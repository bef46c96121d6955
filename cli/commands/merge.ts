import type { Command } from 'commander';

export function defineMerge(program: Command): void {
  void program;
}
