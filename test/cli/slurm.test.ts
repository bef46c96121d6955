import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { Cluster } from '../explore/cluster.js';
import { pointsScript, refusal, savedKeys, SMALL, start, succeed, sweep } from '../explore/support.js';
import { tableText, until, vary } from '../explore/support.js';
import { scratch } from '../support/cli.js';

describe('rastersim sweep --slurm', function () {
  this.timeout(90_000);
  const ROWS = 48;
  const study = ["it's a.gl", SMALL, ...vary('memory.latency=1..12', 'rasterUnits=1,2')];
  const command = (out: string, ...more: string[]) => ['sweep', ...study, '--out', out, '--slurm', ...more];
  const submitted = (stderr: string) => stderr.match(/(Submitted|Resubmitted) \d+/g) ?? [];
  let cluster: Cluster;
  let options;
  let table: string;

  before(async function () {
    cluster = new Cluster();
    await cluster.start(this);
    const cwd = join(scratch(), `a "b" $c %j`);
    mkdirSync(cwd);
    writeFileSync(join(cwd, study[0]), pointsScript(9));
    options = { cwd, env: cluster.env };
    table = tableText(sweep(study, options).out);
  });
  after(() => cluster.stop());

  function expectWholeAndOnce(out: string) {
    expect(tableText(join(options.cwd, out))).to.equal(table);
    expect(savedKeys(join(options.cwd, out))).to.have.length(ROWS);
  }

  it("gives the local table, in arrays within the cluster's limit and with the user's sbatch options", () => {
    const { stderr } = succeed(command('plain', '--tasks', '4', '--sbatch=--partition=other'), options);
    expect(submitted(stderr)).to.eql(['Submitted 3', 'Submitted 1']);
    expect(cluster.run('squeue', '-h', '--array', '--states=all', '-o', '%P')).to.equal('other\n'.repeat(4));
    expect(readdirSync(join(options.cwd, 'plain/slurm')).filter((name) => name.endsWith('.log'))).to.have.length(4);
    expectWholeAndOnce('plain');
    expect(submitted(succeed(command('plain'), options).stderr)).to.eql([]);
  });

  it('takes over from a waiting process that was killed, and resubmits a cancelled task', async () => {
    // Held tasks stay in the queue until the test lets them go.
    const first = start(command('killed', '--tasks', '3', '--sbatch=--hold'), options);
    await until('the submission', () => first.stderr.includes('Waiting'));
    first.child.kill('SIGKILL');
    await first.ended;
    const second = start(command('killed', '--tasks', '3'), options);
    await until('the takeover', () => second.stderr.includes('Slurm still has 3 tasks'));
    const [cancelled, ...others] = cluster.tasks('PD');
    cluster.run('scancel', cancelled);
    cluster.run('scontrol', 'release', others.join());
    expect(await second.ended, second.stderr).to.equal(0);
    expect(submitted(second.stderr)).to.eql(['Submitted 1']);
    expectWholeAndOnce('killed');
  });

  it('keeps what a task saved before it was cancelled', async () => {
    const long = [SMALL, ...vary('memory.latency=1..1500')];
    const out = join(scratch(), 'out');
    const waiter = start(['sweep', ...long, '--out', out, '--slurm', '--tasks', '1'], options);
    await until('the first results', () => savedKeys(out).length > 0);
    cluster.run('scancel', ...cluster.tasks('R'));
    expect(await waiter.ended, waiter.stderr).to.equal(0);
    expect(submitted(waiter.stderr)).to.eql(['Submitted 1', 'Resubmitted 1']);
    expect(savedKeys(out)).to.have.length(1500);
    expect(tableText(out)).to.equal(tableText(sweep(long).out));
  });

  it('gives up on tasks that always fail, and says where their logs are', () => {
    const broken = '--sbatch=--export=ALL,NODE_OPTIONS=--no-such-option';
    const stderr = refusal(command('failing', '--tasks', '2', '--retries', '1', broken), options);
    expect(submitted(stderr)).to.eql(['Submitted 2', 'Resubmitted 2']);
    expect(stderr).to.include('2 tasks did not finish in 2 attempts').and.include('failing/slurm');
    expect(existsSync(join(options.cwd, 'failing/results.csv'))).to.equal(false);
  });

  it('runs a search as one task', () => {
    expect(submitted(succeed(command('search', '--search', '10'), options).stderr)).to.eql(['Submitted 1']);
    expect(tableText(join(options.cwd, 'search'))).to.equal(
      tableText(sweep([...study, '--search', '10'], options).out),
    );
  });

  it("passes on sbatch's refusal, and says when there is no Slurm", () => {
    expect(refusal(command('refused', '--sbatch=--partition=none'), options)).to.match(/invalid partition/i);
    const env = { ...cluster.env, PATH: scratch() };
    expect(refusal(command('absent'), { ...options, env })).to.include('squeue is not on PATH');
  });
});
