import { InvalidArgumentError, type Command } from 'commander';
import { print, printStatus } from '../terminal.js';

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError('Give a number from 0 to 65535.');
  return Number(text);
}

export function defineView(program: Command): void {
  program
    .command('view')
    .description('serve the viewer for a trace, or for two side by side, on this machine only')
    .argument('<TRACE>', 'a run.rtrace from `run --out`')
    .argument('[TRACE]', 'a second trace, to compare with the first')
    .option('--port <N>', 'the port on 127.0.0.1 (default: any that is free)', parsePort)
    .addHelpText(
      'after',
      `
Examples:
  rastersim view results/run.rtrace
  rastersim view before/run.rtrace after/run.rtrace --port 8000`,
    )
    .action(view);
}

async function view(first: string, second: string | undefined, { port = 0 }: { port?: number }): Promise<void> {
  const paths = second === undefined ? [first] : [first, second];
  const { openTraceFile } = await import('../../host/traceFile.js');
  const { serveViewer } = await import('../../host/viewerServer.js');
  for (const path of paths) await openTraceFile(path);
  print(`${await serveViewer(paths, port)}\n`);
  printStatus('Open that in a browser. Ctrl-C stops the server.\n');
}
