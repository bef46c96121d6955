/** The folder that `calibrate --out` writes. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { reading } from '../../host/inputFile.js';
import { OutputFiles } from '../../host/outputFiles.js';
import { pageBundle } from '../../host/pageBundle.js';
import { InputError } from '../../model/errors.js';
import type { Calibration } from '../../traces/pages/calibrationData.js';
import { htmlPage } from '../../traces/pages/html.js';
import { csvCell } from '../tables.js';

const HEADING = '# Written by rastersim calibrate.';
const COLUMNS = 'workload,conditions,measured,simulated,error,heldOut';

/** Each file, and how one of ours can be told from a namesake. */
const SIGNATURES: Readonly<Record<string, string>> = {
  'arch.yaml': HEADING,
  'calibration.json': '"designsSimulated"',
  'cases.csv': COLUMNS,
  'index.html': 'id="data-calibration"',
};

/** Refuses a folder in which anything but an earlier calibration would be replaced. */
export function checkFolder(folder: string): void {
  for (const [name, signature] of Object.entries(SIGNATURES)) {
    const path = join(folder, name);
    if (!existsSync(path) || reading(path, () => readFileSync(path)).includes(signature)) continue;
    throw new InputError(
      `${path}: it is not from a calibration, and would be replaced. Choose another --out, or add --replace.`,
    );
  }
}

export function writeCalibration(result: Calibration, folder: string, inputs: readonly string[]): Promise<void> {
  const rows = result.cases.map(({ workload, conditions, measured, simulated, error, isHeldOut }) => {
    const settings = Object.entries(conditions).map((pair) => pair.join('='));
    return [workload, settings.join(' '), measured, simulated, error, isHeldOut].map(csvCell).join(',');
  });
  const page = { title: `Calibration to ${result.measurements}`, data: { calibration: JSON.stringify(result) } };
  return OutputFiles.collect(inputs, (files) => {
    files.folder(folder);
    files.write(join(folder, 'arch.yaml'), `${HEADING}\n${stringify(result.arch)}`);
    files.write(join(folder, 'calibration.json'), `${JSON.stringify(result, null, 2)}\n`);
    files.write(join(folder, 'cases.csv'), `${[COLUMNS, ...rows].join('\n')}\n`);
    files.write(join(folder, 'index.html'), htmlPage(pageBundle('calibration'), page));
  });
}
