import type { Command } from 'commander';

export function defineAdvise(program: Command): void {
  void program;
}
