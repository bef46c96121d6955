import type { Command } from 'commander';

export function defineView(program: Command): void {
  void program;
}
