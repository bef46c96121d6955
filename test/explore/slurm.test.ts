import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { Plan } from '../../explore/plan.js';
import { SweepFolder } from '../../explore/saved/folder.js';
import { ResultStore } from '../../explore/saved/store.js';
import { sweepOnSlurm } from '../../explore/slurm/sweep.js';
import { scratch } from '../support/cli.js';
import { refusal } from '../support/reading.js';
import { logsOf, SMALL, sweep, vary } from './support.js';

/** Mock commands. A submitted array is in the queue for 10 s. `$NOW` is the pretended time, in seconds. */
const COMMANDS = {
  scontrol: 'echo "MaxArraySize = 1001"',
  sbatch: 'echo $NOW > "$MOCK/submitted"; echo "7${SBATCH_CLUSTERS:+;far}"',
  squeue: `[ -f "$MOCK/submitted" ] || exit 0
case "$SBATCH_CLUSTERS,$*" in ,*) ;; *--clusters=near,far*) printf 'CLUSTER: near\\nCLUSTER: far\\n' ;; *) exit 0 ;; esac
if [ $NOW -lt $(($(cat "$MOCK/submitted") + 10)) ]; then echo "7_0 RUNNING"; fi`,
};
const down = (from, to) =>
  `if [ $NOW -ge ${from} ] && [ $NOW -lt ${to} ]; then echo "error: Unable to contact slurm controller (connect failure)" >&2; exit 1; fi`;

describe('a sweep on mock Slurm commands', () => {
  const saved = { ...process.env };
  let finished: string;
  before(() => (finished = sweep([SMALL, ...vary('memory.latency=1..8')]).out));
  afterEach(() => {
    for (const name of ['PATH', 'SBATCH_CLUSTERS']) delete process.env[name];
    Object.assign(process.env, saved);
  });

  /** The results show `lateSeconds` after the array has left the queue. `first` goes before a command's own lines. */
  async function run({ lateSeconds = 0, first = {}, clusters = undefined }) {
    const [mock, out] = [scratch({ now: '0' }), scratch()];
    for (const [name, lines] of Object.entries(COMMANDS)) {
      const head = `#!/bin/sh\nMOCK=${mock}; NOW=$(cat $MOCK/now); echo "$*" >> $MOCK/${name}.log`;
      writeFileSync(join(mock, name), `${head}\n${first[name] ?? ''}\n${lines}\n`);
      chmodSync(join(mock, name), 0o755);
    }
    process.env.PATH = `${mock}:${saved.PATH}`;
    if (clusters) process.env.SBATCH_CLUSTERS = clusters;
    cpSync(join(finished, 'saved'), join(out, 'saved'), { recursive: true });
    logsOf(out).forEach((log) => rmSync(log));

    let ms = 0;
    const sleep = async (pause) => {
      writeFileSync(join(mock, 'now'), String(Math.floor((ms += pause) / 1000)));
      const submitted = existsSync(join(mock, 'submitted'))
        ? Number(readFileSync(join(mock, 'submitted'), 'utf8'))
        : NaN;
      if (ms < 1000 * (submitted + 10 + lateSeconds) || Number.isNaN(submitted)) return;
      for (const name of readdirSync(join(finished, 'saved')))
        cpSync(join(finished, 'saved', name), join(out, 'saved', name));
    };
    const folder = new SweepFolder(out);
    const store = new ResultStore(folder.saved);
    const said = [];
    await sweepOnSlurm(new Plan(folder.require()), folder, store, {
      ...{ program: ['rastersim'], home: '/', sbatch: [], tasks: 8, retries: 2, onProgress: () => {} },
      onStatus: (message) => said.push(message),
      clock: { now: () => ms, sleep },
    }).finally(() => store.close());
    const calls = (name) =>
      readFileSync(join(mock, `${name}.log`), 'utf8')
        .trim()
        .split('\n');
    return { said: said.join('\n'), calls, arrays: calls('sbatch').map((line) => /--array=(\S+)/.exec(line)[1]) };
  }

  it('looks for its jobs on the clusters that SBATCH_CLUSTERS names', async () => {
    const { arrays, said, calls } = await run({ clusters: 'near,far' });
    expect(arrays).to.eql(['0-7']);
    expect(said).to.include('scancel --clusters=near,far').and.not.include('queue is empty');
    expect(calls('scontrol')).to.eql(['--clusters=near show config', '--clusters=far show config']);
  });

  it('waits a minute for results on NFS, and submits nothing again', async () => {
    const { arrays, said } = await run({ lateSeconds: 60 });
    expect(arrays).to.eql(['0-7']);
    expect(said).to.include('The queue is empty');
  });

  it('gives up on results that never come', async () => {
    expect(await refusal(run({ lateSeconds: Infinity }))).to.include('8 tasks did not finish in 3 attempts');
  });

  it('outlasts a failover, whichever command meets it', async () => {
    for (const first of [{ squeue: down(2, 150) }, { squeue: down(0, 150) }, { scontrol: down(0, 150) }]) {
      expect((await run({ first })).arrays).to.eql(['0-7']);
    }
    const { said } = await run({ first: { sbatch: down(0, 150) } });
    expect(said.match(/Submitted|Resubmitted|does not answer/g)).to.eql(['does not answer', 'Submitted']);
  });

  it('does not submit again an array that got through although sbatch timed out', async () => {
    const sbatch =
      'echo $NOW > $MOCK/submitted; echo "sbatch: error: Socket timed out on send/recv operation" >&2; exit 1';
    expect((await run({ first: { sbatch } })).arrays).to.eql(['0-7']);
  });

  it('gives up on a controller that stays away', async () => {
    expect(await refusal(run({ first: { squeue: down(2, 1e6) } }))).to.match(/Unable to contact.*carries on/);
  });

  const limit = (pattern, name) =>
    `case "$*" in ${pattern}) printf 'sbatch: error: ${name}\\nsbatch: error: Batch job submission failed: Job violates accounting/QOS policy (job submit limit, size and/or time limits)\\n' >&2; exit 1 ;; esac`;

  it('uses fewer tasks where MaxSubmitJobs allows no more', async () => {
    const { arrays, said } = await run({ first: { sbatch: limit('*array=0-[2-9]*', 'AssocMaxSubmitJobLimit') } });
    expect(arrays).to.eql(['0-7', '0-3', '0-1']);
    expect(said).to.include('--tasks 2');
  });

  it('names --tasks when not even one is allowed, but not for another limit', async () => {
    expect(await refusal(run({ first: { sbatch: limit('*', 'QOSMaxSubmitJobPerUserLimit') } }))).to.include(
      '--tasks 1',
    );
    expect(await refusal(run({ first: { sbatch: limit('*', 'QOSMaxWallDurationPerJobLimit') } })))
      .to.include('WallDuration')
      .and.not.include('--tasks');
  });
});
